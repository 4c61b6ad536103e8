//! Screens a line's roughness, then solves the line: `cargo run --example check_line`.

use roughline::{Design, ScreenInput, analyze, screen};

fn main() -> roughline::Result<()> {
    let (rq, frequency) = (50e-9, 100e9);
    if let Some(limit) = screen(&ScreenInput::new(rq, frequency))?.max_frequency {
        println!(
            "Screening: roughness is negligible up to {:.0} GHz.",
            limit / 1e9
        );
    }

    // Width, gap, metal thickness and substrate height in metres, then εr.
    let mut design = Design::new(50e-6, 25e-6, 2e-6, 200e-6, 9.9).at(&[frequency]);
    design.roughness.rq = rq;
    let line = analyze(&design)?;
    let loss = &line.loss_db_per_m;
    println!(
        "Line model: Z0 {:.1} Ω, loss {:.0} dB/m, of which {:.0} dB/m is roughness.",
        line.z0_re[0], loss.total[0], loss.roughness[0]
    );
    for warning in &line.warnings {
        println!("Warning: {}", warning.message);
    }
    Ok(())
}
