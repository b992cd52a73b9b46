//! The command line. All of it is in the library.

fn main() -> std::process::ExitCode {
    fdnash::command_line()
}
