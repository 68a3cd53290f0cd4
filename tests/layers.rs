//! Each part of `src/` uses only the parts above it, and names the part that it uses.

use std::fs;
use std::path::{Path, PathBuf};

const LAYERS: &[&str] = &[
    "runtime",
    "kernels",
    "words",
    "graph",
    "counting",
    "arrays",
    "tables",
    "families/webs",
    "families/oriented",
    "families/coxeter",
    "families/mixed",
    "questions",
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
    let lists = [src.join("lib.rs"), src.join("families").join("mod.rs")];
    for file in files(&src).into_iter().filter(|file| !lists.contains(file)) {
        let own = LAYERS.iter().position(|part| file.starts_with(src.join(part)));
        let own = own.unwrap_or_else(|| panic!("{file:?} is in no layer"));
        let (allowed, depth) =
            (&LAYERS[..=own], file.strip_prefix(src.join(LAYERS[own])).unwrap().iter().count());
        let out_of_its_part = "super::".repeat(depth + usize::from(!file.ends_with("mod.rs")));
        let text = fs::read_to_string(&file).unwrap();
        let mut is_inline = false;
        for line in text.lines().filter(|line| !line.trim_start().starts_with("//")) {
            // Inside an inline module, `super` is the file itself.
            is_inline |= line.starts_with("mod ") && line.ends_with('{');
            assert!(is_inline || !line.contains(&out_of_its_part), "{file:?} leaves its part: {line}");
            for path in line.split("crate::").skip(1) {
                let is_allowed = allowed.iter().any(|part| path.starts_with(&part.replace('/', "::")));
                assert!(is_allowed, "{file:?} may use only {allowed:?}: {line}");
            }
        }
    }
}
