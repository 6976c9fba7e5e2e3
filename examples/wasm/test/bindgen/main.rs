//! `bindgen FOLDER MODULE...` does what `wasm-bindgen --target web` does. It builds much sooner, and
//! shares the example's lock file, so its version is the one that the modules need.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args_os().skip(1);
    let folder = arguments.next().ok_or("usage: bindgen FOLDER MODULE...")?;
    for module in arguments {
        let mut bindgen = wasm_bindgen_cli_support::Bindgen::new();
        bindgen.input_path(module).web(true)?.omit_default_module_path(false).generate(&folder)?;
    }
    Ok(())
}
