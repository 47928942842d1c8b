//! Tests of the parser on its own. What its errors mean to a writer is tested in `urd-compiler`.

mod cursor;
mod lossless;
mod trees;
