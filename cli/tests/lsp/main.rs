//! `silk lsp`, as an editor meets it.
#![cfg(all(feature = "toolkit", unix))]

mod client;

use client::Client;
use serde_json::{Value, json};

const WRONG: &str = "\
pred A  pred B
# What holds holds.
lemma same : A |- A by ax
lemma one : A |- B by ax
lemma two : A |- A & A {
  1: A |- A by link same
  2: A |- A & A by orR(1)
}";

/// First line, first column, last line and last column.
fn corners(found: &Value) -> [u64; 4] {
    let Value::Object(range) = &found["range"] else { panic!("{found}") };
    [("start", "line"), ("start", "character"), ("end", "line"), ("end", "character")]
        .map(|(end, part)| range[end][part].as_u64().unwrap())
}

fn all_corners(found: &[Value]) -> Vec<[u64; 4]> {
    found.iter().map(corners).collect()
}

fn fields(list: &Value, field: &str) -> Vec<String> {
    list.as_array().unwrap().iter().map(|one| one[field].as_str().unwrap().to_owned()).collect()
}

#[test]
fn errors_are_shown_and_cleared_as_a_file_is_mended() {
    let mut client = Client::start(json!({}), &["--stdio"]);
    client.open("a.silk", WRONG);
    let found = client.diagnostics("a.silk", 0);
    assert_eq!(all_corners(&found), [[3, 19, 3, 24], [6, 2, 6, 25]]);
    assert_eq!(found[0]["severity"], 1);

    // The error that is recalled moves with its lemma.
    client.change("a.silk", 1, json!({ "text": WRONG.replace("A |- B by", "B |- B\n\nby") }));
    assert_eq!(all_corners(&client.diagnostics("a.silk", 1)), [[8, 2, 8, 25]]);
    let range =
        json!({ "start": { "line": 8, "character": 19 }, "end": { "line": 8, "character": 99 } });
    client.change("a.silk", 2, json!({ "range": range, "text": "andR(1, 1)" }));
    assert!(client.diagnostics("a.silk", 2).is_empty());

    client.change("a.silk", 3, json!({ "text": WRONG }));
    assert_eq!(client.diagnostics("a.silk", 3).len(), 2);
    let document = json!({ "textDocument": { "uri": client.uri("a.silk") } });
    client.tell("textDocument/didSave", document.clone());
    assert_eq!(client.diagnostics("a.silk", 3).len(), 2);
    client.tell("textDocument/didClose", document);
    assert!(client.diagnostics("a.silk", Value::Null).is_empty());
    client.ask("shutdown", Value::Null);
    assert_eq!(client.exit(), Some(0));
}

#[test]
fn hover_definition_outline_and_completion() {
    let mut client = Client::start(json!({}), &[]);
    client.open("a.silk", WRONG);
    let mut hover =
        |line, column| client.ask_at("hover", "a.silk", line, column)["contents"]["value"].take();
    assert_eq!(hover(3, 17), "```silk\npred B\n```");
    assert_eq!(hover(6, 2), "This line proves\n```silk\nA |- A & A\n```");
    assert_eq!(hover(6, 23), "```silk\n1: A |- A\n```");
    assert!(
        hover(5, 21)
            .as_str()
            .unwrap()
            .starts_with("```silk\nlemma same : A |- A\n```\n\nWhat holds holds.")
    );
    assert!(hover(1, 4).is_null());
    assert_eq!(corners(&client.ask_at("definition", "a.silk", 5, 21)), [2, 6, 2, 10]);
    assert_eq!(corners(&client.ask_at("definition", "a.silk", 6, 23)), [5, 2, 5, 3]);
    let outline = client.ask_at("documentSymbol", "a.silk", 0, 0);
    assert_eq!(fields(&outline, "name"), ["A", "B", "same", "one", "two"]);

    let mut complete = |line, character| {
        let position = json!({ "line": line, "character": character });
        let params =
            json!({ "textDocument": { "uri": client.uri("a.silk") }, "position": position });
        fields(&client.ask("textDocument/completion", params), "label")
    };
    assert_eq!(complete(5, 20), ["two", "one", "same"]);
    assert!(complete(6, 20).contains(&"andR".to_owned()));
    assert_eq!(complete(6, 23), ["1"]);
    assert_eq!(complete(6, 5)[..2], ["B", "A"]);
}

#[test]
fn columns_count_in_the_encoding_that_was_agreed() {
    // Decoding composes the accent, and makes one byte of the blank and of the line end.
    let text = "\u{feff}pred 𝔸 pred e\u{301}\r\nlemma l :\u{a0}𝔸, e\u{301} ⊢ X by ax\r\n";
    for (offered, agreed, column) in [
        (json!(["utf-8", "utf-16"]), "utf-8", 25),
        (json!(["utf-7", "utf-32"]), "utf-32", 18),
        (json!(null), "utf-16", 19),
    ] {
        let mut client = Client::start(json!({ "general": { "positionEncodings": offered } }), &[]);
        assert_eq!(client.capabilities["positionEncoding"], agreed);
        client.open("a.silk", text);
        assert_eq!(all_corners(&client.diagnostics("a.silk", 0)), [[1, column, 1, column + 1]]);
        let sign = if agreed == "utf-8" { 8 } else { 5 };
        let hover = client.ask_at("hover", "a.silk", 1, column as u32 - sign);
        assert_eq!(hover["contents"]["value"], "```silk\npred \u{e9}\n```", "{agreed}");
    }
}

#[test]
fn imports_come_from_open_buffers_first() {
    let mut client = Client::start(json!({}), &[]);
    std::fs::write(client.folder.path().join("my lib.silk"), "pred A\nlemma l : |- A by ax")
        .unwrap();
    client.open("a.silk", "\nimport \"my lib.silk\"\nlemma m : A |- A by link l");
    let found = client.diagnostics("a.silk", 0);
    assert_eq!(corners(&found[0]), [1, 0, 1, 20]);
    let origin = &found[0]["relatedInformation"][0]["location"];
    assert_eq!(
        (&origin["uri"], corners(origin)),
        (&json!(client.uri("my lib.silk")), [1, 15, 1, 20])
    );

    client.open("my lib.silk", "pred A\n\nlemma l : A |- A by ax");
    assert!(client.diagnostics("a.silk", 0).is_empty());
    let site = client.ask_at("definition", "a.silk", 2, 25);
    assert_eq!((&site["uri"], corners(&site)), (&json!(client.uri("my lib.silk")), [2, 6, 2, 7]));
    client.tell(
        "textDocument/didClose",
        json!({ "textDocument": { "uri": client.uri("my lib.silk") } }),
    );
    assert_eq!(client.diagnostics("a.silk", 0).len(), 1);
}

#[test]
fn the_action_comes_with_its_edit_or_gives_it_later() {
    let lazy = json!({ "textDocument": { "codeAction": { "resolveSupport": { "properties": ["edit"] } } } });
    for (capabilities, is_lazy) in [(json!({}), false), (lazy, true)] {
        let mut client = Client::start(capabilities, &[]);
        client.open("a.silk", "pred A\nlemma l : |- A -> A by auto");
        assert_eq!(client.ask_at("codeAction", "a.silk", 0, 0), json!([]));
        let mut action = client.ask_at("codeAction", "a.silk", 1, 24)[0].take();
        assert_eq!(action["edit"].is_null(), is_lazy);
        if is_lazy {
            action = client.ask("codeAction/resolve", action);
        }
        let edit = &action["edit"]["changes"][client.uri("a.silk")][0];
        assert_eq!(corners(edit), [1, 20, 1, 27]);
        assert_eq!(edit["newText"], "{\n  1: A |- A     by ax\n  2: |- A -> A  by impR(1)\n}");
        client.change("a.silk", 1, json!({ "text": "pred A" }));
        assert_eq!(client.response("codeAction/resolve", action)["error"]["code"], -32801);
    }
}

#[test]
fn an_edit_cancels_a_search_that_would_not_end() {
    let endless = include_str!("../../../toolkit/tests/search/open/infinite_model.silk");
    let mut client = Client::start(json!({}), &["--budget", "1000000000000"]);
    client.open("a.silk", endless);
    for version in 1..6 {
        // Questions are answered during a search.
        assert!(!fields(&client.ask_at("documentSymbol", "a.silk", 0, 0), "name").is_empty());
        std::thread::sleep(std::time::Duration::from_millis(50));
        client.change("a.silk", version, json!({ "text": endless }));
    }
    client.change("a.silk", 6, json!({ "text": WRONG }));
    assert_eq!(client.diagnostics("a.silk", 6).len(), 2);
}

#[test]
fn nothing_that_is_sent_ends_the_server() {
    let mut client = Client::start(json!({}), &[]);
    client.open("a.silk", "");
    assert!(client.diagnostics("a.silk", 0).is_empty());
    let deep = format!("pred A lemma l : |- {}", "(".repeat(20_000));
    for (version, text) in
        (1..).zip(["\0\0\0\u{1}", "}}} by ` \"", "import \"a.silk\"", "use", "fof(", &deep])
    {
        client.change("a.silk", version, json!({ "text": text }));
        assert!(!client.diagnostics("a.silk", version).is_empty(), "{text:.20}");
        for what in ["hover", "definition", "documentSymbol", "codeAction"] {
            client.ask_at(what, "a.silk", 0, 4);
            client.ask_at(what, "a.silk", u32::MAX, u32::MAX);
        }
    }
    client.send(b"{ no json");
    let start = format!(
        r#"{{"method":"textDocument/didChange","params":{{"textDocument":{{"uri":"{}","version":9}},"#,
        client.uri("a.silk")
    );
    client.send(
        &[
            start.as_bytes(),
            b"\"contentChanges\":[{\"text\":\"# \xff\\n\\ud800 \\ud835\\udd38\"}]}}",
        ]
        .concat(),
    );
    assert_eq!(all_corners(&client.diagnostics("a.silk", 9)), [[1, 0, 1, 1]]);
    assert_eq!(client.response("textDocument/hover", json!(7))["error"]["code"], -32602);
    assert_eq!(client.response("no/such", json!({}))["error"]["code"], -32601);
    assert!(client.ask_at("hover", "unopened.silk", 0, 0).is_null());
    assert_eq!(client.exit(), Some(1));
}
