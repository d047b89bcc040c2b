//! The exit statuses and the files of `silk dump` and `silk assemble`.

use std::fs;

use crate::samples::Sample;
use crate::{Desk, vector};

#[test]
fn a_dump_goes_through_a_pipe_back_to_the_same_bytes() {
    let desk = Desk::new();
    for (name, status) in [("iterate", 0), ("reject_surplus", 1), ("decline_numeral", 2)] {
        let bytes = vector(&format!("{name}.bin"));
        desk.write("cert", &bytes);
        desk.expect(0, "silk dump cert | silk assemble - -o piped").says("not checked");
        desk.expect(status, "silk dump - -o text < cert");
        desk.expect(0, "silk assemble text -o - > filed");
        assert_eq!(
            ["piped", "filed"].map(|name| fs::read(desk.path(name)).unwrap()),
            [&bytes[..]; 2]
        );
    }
}

#[test]
fn a_mistake_leaves_no_file_and_an_input_is_not_overwritten() {
    let desk = Desk::new();
    desk.write("text", "certificate 1 lk\ncut t0\nend\n");
    desk.expect(1, "silk assemble text -o out").says("text:2:5");
    desk.expect(3, "silk assemble text -o text").says("is the input");
    desk.expect(3, "silk dump text -o text").says("is the input");
    assert_eq!(desk.expect(1, "silk dump text").says("not a silk certificate").out, "");
    desk.expect(3, "silk dump absent").says("cannot read absent");
    assert_eq!(desk.files(""), [desk.path("text")]);
}

#[test]
fn a_closed_pipe_changes_no_verdict() {
    let desk = Desk::new();
    desk.write("long", Sample::new("P", 20_000).bytes);
    let run = desk.expect(0, "(silk dump long; echo $? >&2) | head -n 1");
    assert_eq!((&run.out[..], &run.err[..]), ("certificate 1 silk\n", "0\n"));
}
