//! A tactic stays only while some claim needs it, and `RUST_LOG` shows that it did the work.

use crate::support::Folder;

#[test]
fn each_special_tactic_closes_a_claim_that_the_others_leave_undecided() {
    let radicand = "(4*x + 4*x^2)^2 + 2*(4*x + 4*x^2)*(3*x^2*y^2 + 4*x^3*y^2)";
    let with_root = format!("sqrt({radicand}) < 4*x + 4*x^2 + 3*x^2*y^2 + 4*x^3*y^2");
    let quadratic = "(x - (y + z)^5)^2 + x*(y + z)^5 + x^2*y^2 >= 0";
    for (tactic, range, claim) in [
        ("remove_square_root", "(0, inf)", with_root.as_str()),
        ("complete_square", "(-inf, inf)", quadratic),
    ] {
        let folder = Folder::new();
        let variables = format!("{{x: '(0, inf)', y: '{range}', z: '{range}'}}");
        let file = format!("variables: {variables}\nclaims: [{{id: it, claim: '{claim}'}}]");
        folder.write("own.yaml", file);
        let traced = folder
            .shell("RUST_LOG=trace fdnash audit own.yaml")
            .expect(0);
        let success = format!("{tactic}: proved in ");
        assert!(traced.stderr.contains(&success), "{}", traced.stderr);
        assert_eq!(folder.run("audit own.yaml").stdout, traced.stdout);
    }
}
