//! Every sample prints its `.out` file, given its `.in` file if it has one.

use std::fs;

use crate::support::{EGGC, Ended, Folder, eggc, engines, repository};

/// The samples' paths below `samples/`.
pub fn all() -> Vec<String> {
    let files = walkdir::WalkDir::new(repository("samples")).into_iter().map(Result::unwrap);
    let paths = files.map(|file| {
        file.path().strip_prefix(repository("samples")).unwrap().to_str().unwrap().to_owned()
    });
    paths.filter(|path| eggc::Language::from_file_name(path).is_some()).collect()
}

#[test]
fn each_prints_what_it_should() {
    let samples = all();
    assert!(samples.len() >= 12);
    for (sample, engine) in
        engines().into_iter().flat_map(|engine| samples.iter().map(move |it| (it, engine)))
    {
        let path = repository("samples").join(sample);
        let folder = Folder::with(&[]);
        let command = folder.command(EGGC, &["run", "--engine", engine, path.to_str().unwrap()]);
        let ended = Ended::of(command, &fs::read(path.with_extension("in")).unwrap_or_default());
        assert_eq!(ended.stderr, "", "{sample} on {engine}");
        assert_eq!(
            ended.ok(),
            fs::read_to_string(path.with_extension("out")).unwrap(),
            "{sample} on {engine}"
        );
    }
}

#[test]
fn all_verify() {
    let report = eggc(&["verify", repository("samples").to_str().unwrap()]).ok();
    assert!(report.ends_with(&format!("total: {0} files, {0} match\n", all().len())), "{report}");
}
