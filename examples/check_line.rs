//! Screens a line's roughness, then solves the line: `cargo run --example check_line`.

use roughline::model::{Design, Layer, analyze};
use roughline::{ScreenInput, screen};

fn main() -> roughline::Result<()> {
    let (rq, frequency) = (50e-9, 100e9);
    if let Some(limit) = screen(&ScreenInput::new(rq, frequency))?.max_frequency {
        println!(
            "Screening: roughness is negligible up to {:.0} GHz.",
            limit / 1e9
        );
    }

    // Width, gap and metal thickness in metres, on a layer of some height and εr.
    let mut design = Design::coplanar(50e-6, 25e-6, 2e-6, Layer::new(200e-6, 9.9)).at(&[frequency]);
    design.roughness.rq = rq;
    let line = analyze(&design)?;
    let loss = &line.loss_db_per_m;
    println!(
        "Line model ({:?}): Z0 {:.1} Ω, loss {:.0} dB/m, of which {:.0} dB/m is roughness.",
        line.models.solver,
        line.z0_re[0],
        loss.total[0],
        loss.roughness[0] - loss.plating[0]
    );
    for warning in &line.warnings {
        println!("Warning: {}", warning.message);
    }
    Ok(())
}
