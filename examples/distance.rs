//! How the optimal strategy changes as the pairs move apart: `cargo run --release --example distance`.

use fdnash::{Error, Network, equilibria, solve};

fn main() -> Result<(), Error> {
    println!("kappa  regime   throughput  equilibria at its price");
    for kappa in ["0.5", "1.0", "1.3", "1.5", "2.0", "3.0"] {
        let network = Network::new(&[("kappa", kappa)])?;
        let best = solve(&network, 6)?;
        let count = equilibria(&network, "optimal", None, 20)?.len();
        println!(
            "{kappa:<6} {:<8} {:<11} {count}",
            best.regime,
            best.throughput.as_str()
        );
    }
    Ok(())
}
