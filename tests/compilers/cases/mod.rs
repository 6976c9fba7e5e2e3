//! Writes every shader as the HLSL and MSL that other platforms compile, with work for it and the
//! reference's results. `../check.py` takes them from there. This is a module of the library's unit
//! tests, because only those see how its programs are assembled.

mod dispatch;
mod filters;
mod kernels;
mod others;
mod rdo;
mod resizing;
mod sharing;
mod translate;

use std::path::{Path, PathBuf};
use std::{env, fs};

use crate::{Language, Options, export_shaders};
use dispatch::Dispatch;

/// One shader, whose entry point is `main`.
struct Case {
    name: String,
    wgsl: String,
    /// For a kernel that is also exported.
    exported: Option<Options>,
    /// Without any, the shader is only compiled.
    dispatches: Vec<Dispatch>,
}

impl Case {
    fn new(name: impl Into<String>, wgsl: String, dispatches: Vec<Dispatch>) -> Self {
        Self { name: name.into(), wgsl, exported: None, dispatches }
    }

    fn write(&self, root: &Path) {
        let folder = root.join(&self.name);
        fs::create_dir(&folder).unwrap();
        let shader = translate::Shader::new(&self.wgsl);
        fs::write(folder.join("wgpu.hlsl"), shader.for_direct3d()).unwrap();
        fs::write(folder.join("wgpu.metal"), shader.for_metal()).unwrap();
        if let Some(options) = &self.exported {
            for language in [Language::Hlsl, Language::Msl] {
                let paths = export_shaders(&folder, language, std::slice::from_ref(options));
                let code = &paths.unwrap()[0];
                fs::rename(code, folder.join("exported").with_extension(code.extension().unwrap()))
                    .unwrap();
            }
        }
        for (number, dispatch) in self.dispatches.iter().enumerate() {
            dispatch.write(&folder, number, &shader);
        }
    }
}

fn files_in(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| files_in(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

/// `TEXELMILL_CASES` names a folder to keep the cases in. The kernels that search get work only
/// with `TEXELMILL_CASES_IN_FULL`.
#[test]
fn every_shader_is_translated_for_direct3d_and_metal() {
    let in_full = env::var_os("TEXELMILL_CASES_IN_FULL").is_some();
    let groups = [
        kernels::cases(in_full),
        filters::cases(),
        resizing::cases(),
        rdo::cases(in_full),
        sharing::cases(),
        others::cases(),
    ];
    let cases: Vec<_> = groups.into_iter().flatten().collect();

    let shaders = Path::new(env!("CARGO_MANIFEST_DIR")).join("shaders");
    for file in files_in(&shaders) {
        let text = fs::read_to_string(&file).unwrap();
        // Marked loops are written out, so only what is before the first stands as it is.
        let start = text.split_inclusive('\n').take_while(|line| !line.contains("// Unrolled."));
        let text: String = start.collect();
        let is_covered = cases.iter().any(|case| case.wgsl.contains(&text));
        assert!(is_covered, "no case in tests/compilers/cases has {}", file.display());
    }

    let temporary = tempfile::tempdir().unwrap();
    let root = env::var_os("TEXELMILL_CASES").map_or(temporary.path().to_owned(), PathBuf::from);
    cases.iter().for_each(|case| case.write(&root));
}
