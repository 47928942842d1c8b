//! Gives the macOS library an install name that holds wherever a game puts it.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // The default is the path that it was built at, which a linked game would then look in.
    if std::env::var("CARGO_CFG_TARGET_VENDOR").is_ok_and(|vendor| vendor == "apple") {
        println!("cargo::rustc-link-arg-cdylib=-Wl,-install_name,@rpath/liburd_ffi.dylib");
    }
}
