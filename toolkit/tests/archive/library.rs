//! What the command line cannot show of the archive.

use std::sync::{Arc, Mutex};

use silk_toolkit::Options;
use silk_toolkit::archive::{Addition, Archive};

use crate::vector;

#[test]
fn a_scan_reports_its_progress() {
    let (folder, reports) = (tempfile::tempdir().unwrap(), Arc::new(Mutex::new(Vec::new())));
    let mut options = Options::default();
    options.archive = Some(folder.path().to_owned());
    let archive = Archive::locate(&options).unwrap();
    for name in ["iterate", "identity", "copy"] {
        let (proof, addition) = archive.add(&vector(name), None, &options).unwrap();
        assert_eq!(addition, Addition::Added);
        assert_eq!(archive.get(proof.address, &options).unwrap(), vector(name));
    }

    let log = Arc::clone(&reports);
    options.progress = Some(Arc::new(move |at| log.lock().unwrap().push((at.done, at.total))));
    let scan = archive.scan(&[]).unwrap();
    for entry in scan.entries() {
        assert!(entry.path().ends_with(scan.check(entry, &options).unwrap().address.to_string()));
    }
    assert_eq!(*reports.lock().unwrap(), [(1, 3), (2, 3), (3, 3)]);
}

#[test]
fn an_empty_path_is_not_the_working_folder() {
    let mut options = Options::default();
    options.archive = Some("".into());
    assert!(Archive::locate(&options).unwrap_err().message.contains("no folder for the archive"));
}
