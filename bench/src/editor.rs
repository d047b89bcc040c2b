//! How soon `silk lsp` answers an edit.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};

use crate::rig::{Rig, example, table_head};

const EDITS: usize = 21;
const GOAL_SECONDS: f64 = 0.2;

pub fn run(rig: &Rig) -> Result<()> {
    let path = example("euclid.silk");
    let text = std::fs::read_to_string(&path)?;
    let last =
        ["\nlemma ", "\nschema "].map(|keyword| text.rfind(keyword).map(|at| at + keyword.len()));
    let name = last.into_iter().flatten().max().context("the example has no lemma")?;

    let job = rig.silk(&["lsp"]);
    let mut server = Command::new(&job[0])
        .args(&job[1..])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    let mut input = server.stdin.take().context("no input")?;
    let mut output = BufReader::new(server.stdout.take().context("no output")?);
    let mut exchange = |message: Value| -> Result<(f64, Value)> {
        let (body, start) = (message.to_string(), Instant::now());
        input.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())?;
        let answer = receive(&mut output)?;
        Ok((start.elapsed().as_secs_f64(), answer))
    };
    exchange(
        json!({ "jsonrpc": "2.0", "id": 0, "method": "initialize", "params": { "capabilities": {} } }),
    )?;
    let mut check = |method: &str, version: usize, text: &str| {
        let document = json!({ "uri": "untitled:euclid", "languageId": "silk", "version": version, "text": text });
        let params = json!({ "textDocument": document, "contentChanges": [{ "text": text }] });
        let (seconds, answer) =
            exchange(json!({ "jsonrpc": "2.0", "method": method, "params": params }))?;
        ensure!(answer["params"]["diagnostics"] == json!([]), "the server says {answer}");
        Ok(seconds)
    };
    let opening = check("textDocument/didOpen", 0, &text)?;
    // Each edit gives the lemma a name that it never had, so its verdict is never recalled.
    let edit = |version| {
        let edited = format!("{}edit{version}_{}", &text[..name], &text[name..]);
        check("textDocument/didChange", version, &edited)
    };
    let mut edits = (1..=EDITS).map(edit).collect::<Result<Vec<f64>>>()?;
    edits.sort_by(f64::total_cmp);
    drop(input);
    server.wait()?;

    table_head(&[
        "`silk lsp` on `euclid.silk`",
        "Until the diagnostics come",
        "Against opening",
        "Goal",
    ]);
    let goal = format!("{:.0} ms", GOAL_SECONDS * 1e3);
    for (what, seconds, goal) in [
        ("Opening it", opening, ""),
        ("An edit to the last lemma, median", edits[EDITS / 2], &goal),
        ("The slowest such edit", edits[EDITS - 1], ""),
    ] {
        println!("| {what} | {:.0} ms | {:.2} | {goal} |", seconds * 1e3, seconds / opening);
    }
    Ok(())
}

fn receive(output: &mut impl BufRead) -> Result<Value> {
    let mut head = String::new();
    while !head.ends_with("\r\n\r\n") {
        ensure!(output.read_line(&mut head)? > 0, "the server has ended");
    }
    let mut body = vec![0; head.trim().trim_start_matches("Content-Length: ").parse()?];
    output.read_exact(&mut body)?;
    Ok(serde_json::from_slice(&body)?)
}
