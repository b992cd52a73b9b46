//! The command line. All of it is in the library.

/// Exact algebra makes many small values, and with the system's allocator a quarter of an audit's
/// time goes to them.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    fdnash::command_line()
}
