#!/usr/bin/env bash
# Lints and packs the VS Code extension, and works on a proof in Neovim, set up as the manual says.
set -euo pipefail

tools=.ci/checks
extension=editors/vscode
[[ -d $tools/node_modules ]] || npm ci --prefix "$tools" --no-audit --no-fund
npm ci --prefix "$extension" --no-audit --no-fund
"$tools/node_modules/.bin/eslint" --config "$tools/eslint.config.js" "$extension"/*.js
"$tools/node_modules/.bin/tsc" --project "$extension"
node --test "$extension/grammar.test.js"
npm run --prefix "$extension" package
for part in extension.js silk.tmLanguage.json node_modules/vscode-languageclient/node.js; do
    grep -qaF "extension/$part" "$extension/silk.vsix" || { echo "the .vsix lacks $part" >&2; exit 1; }
done

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
PATH=$PWD/target/${SILK_PROFILE:-release}:$PATH
awk '/^```/ { inside = /lua/; next } inside' docs/editors.md >"$scratch/init.lua"
printf 'pred 𝔸 pred B\nlemma l : 𝔸 ⊢ B by ax\n' >"$scratch/a proof.silk"
HOME=$scratch timeout 120 nvim --headless -n -i NONE -u "$scratch/init.lua" "$scratch/a proof.silk" \
    -c 'luafile .ci/checks/editors/neovim.lua'
grep -q 'by impR' "$scratch/a proof.silk"
silk check --quiet "$scratch/a proof.silk"
