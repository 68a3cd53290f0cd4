//! Each part of `src/` uses only the parts above it, and names the part that it uses.

use std::fs;
use std::path::{Path, PathBuf};

const LAYERS: &[&str] = &[
    "runtime",
    "kernels",
    "words",
    "graph",
    "classes",
    "counting",
    "arrays",
    "tables",
    "webs",
    "oriented",
    "coxeter",
    "mixed",
    "family",
    "compact",
    "structure",
    "algebra",
    "python",
];

fn files(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

#[test]
fn imports_run_one_way() {
    let src = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for file in files(&src).into_iter().filter(|file| *file != src.join("lib.rs")) {
        let steps: Vec<_> = file.strip_prefix(&src).unwrap().iter().collect();
        let own = LAYERS.iter().position(|&part| steps[0] == part);
        let allowed = &LAYERS[..=own.unwrap_or_else(|| panic!("{file:?} is in no layer"))];
        let to_the_root = "super::".repeat(steps.len() - usize::from(file.ends_with("mod.rs")));
        let text = fs::read_to_string(&file).unwrap();
        let mut is_inline = false;
        for line in text.lines().filter(|line| !line.trim_start().starts_with("//")) {
            // Inside an inline module, `super` is the file itself.
            is_inline |= line.starts_with("mod ") && line.ends_with('{');
            assert!(is_inline || !line.contains(&to_the_root), "{file:?} leaves its part: {line}");
            for path in line.split("crate::").skip(1) {
                let part = path.split([':', ')']).next().unwrap();
                assert!(allowed.contains(&part), "{file:?} may use only {allowed:?}: {line}");
            }
        }
    }
}
