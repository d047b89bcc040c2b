-- Drives `silk lsp` from Neovim, on the proof that is open. The set-up is that of docs/editors.md.

local function await(what, is_done)
  assert(vim.wait(30000, is_done, 10), "no " .. what)
end

local function errors()
  return vim.diagnostic.get(0)
end

local function ask(method, params)
  local _, response = next(assert(vim.lsp.buf_request_sync(0, method, params, 30000)))
  return assert(response.result, method)
end

local function at(line, character)
  local position = { line = line, character = character }
  return {
    textDocument = { uri = vim.uri_from_bufnr(0) },
    position = position,
    range = { start = position, ["end"] = position },
    context = { diagnostics = {} },
  }
end

local function run()
  await("error", function() return #errors() == 1 end)
  -- Neovim counts bytes, and the server here counts UTF-16.
  assert(errors()[1].lnum == 1 and errors()[1].col == #"lemma l : 𝔸 ⊢ B ", vim.inspect(errors()))
  vim.api.nvim_buf_set_lines(0, 1, 2, true, { "lemma l : 𝔸 ⊢ B → 𝔸 by auto" })
  await("clearing", function() return #errors() == 0 end)
  assert(ask("textDocument/hover", at(1, 10)).contents.value:find("pred 𝔸"))
  assert(ask("textDocument/definition", at(1, 15)).range.start.character == 13)
  local action = ask("textDocument/codeAction", at(1, 0))[1]
  vim.lsp.util.apply_workspace_edit(action.edit or ask("codeAction/resolve", action).edit, "utf-16")
  vim.cmd("write")
end

local is_right, message = pcall(run)
io.stderr:write(is_right and "" or message .. "\n")
vim.cmd(is_right and "quitall!" or "cquit")
