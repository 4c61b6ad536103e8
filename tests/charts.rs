//! Guards the paper's figures against its marked points, and charts against any data.

mod common;

use common::{assert_close, seeded};
use plotters::prelude::{IntoDrawingArea, SVGBackend};
use proptest::prelude::*;
use roughline::chart::paper::{Figure, figure};
use roughline::chart::{Axis, Chart, Heatmap, Series, View, draw, to_svg};
use roughline::design::Choice;
use roughline::{Raster, ScreenInput};

#[test]
fn each_figure_marks_the_papers_crossings() {
    let limits = [(261e9, 0.015), (721e9, 0.015), (405e9, 0.015)];
    for &(name, kind) in Figure::NAMES {
        let chart = figure(
            kind,
            &ScreenInput::new(50e-9, 1e11),
            &[20e-9, 30e-9, 40e-9, 50e-9],
        )
        .unwrap();
        let expected: &[(f64, f64)] = match name {
            "4b" => &limits[..1],
            "5a" | "5b" => &[(61.1, 0.001)],
            "6b" | "7b" | "9b" => &limits,
            "8" | "10" => &[(2.58, 0.002)],
            _ => &[],
        };
        let threshold = chart.guides[0].y.unwrap();
        let crossings: Vec<_> = chart
            .markers
            .iter()
            .filter(|marker| (marker.y / threshold - 1.0).abs() < 1e-9)
            .collect();
        assert_eq!(crossings.len(), expected.len(), "figure {name}");
        for (marker, &(x, tolerance)) in crossings.iter().zip(expected) {
            assert_close(marker.x, x, tolerance, name);
        }
    }
}

/// A spike beyond the model's range once flattened the part that could be trusted.
#[test]
fn doubtful_values_do_not_stretch_the_scale() {
    let top_of = |doubtful_from| {
        let series = Series {
            x: vec![1.0, 2.0, 3.0, 4.0],
            y: vec![1.0, 2.0, 3.0, 150.0],
            ..Series::default()
        };
        let chart = Chart {
            series: vec![series],
            doubtful_from,
            ..Chart::default()
        };
        let view = View {
            width: 400.0,
            height: 300.0,
            density: 1.0,
            dark: false,
        };
        let mut svg = String::new();
        let area = SVGBackend::with_string(&mut svg, (400, 300)).into_drawing_area();
        draw(&area, &chart, view).unwrap().y.1
    };
    assert!((3.0..4.0).contains(&top_of(Some(3.5))));
    // With nothing to trust, or nothing to doubt, everything is in view.
    assert!(top_of(Some(0.0)) >= 150.0 && top_of(None) >= 150.0);
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn any_numbers_draw_with_no_nan_in_sight(
        [x, y] in prop::array::uniform2(prop::collection::vec(
            prop_oneof![prop::num::f64::ANY, -5.0..5.0f64],
            0..5,
        )),
        (min, log, as_map) in (prop::option::of(prop::num::f64::ANY), any::<bool>(), any::<bool>()),
    ) {
        let axis = Axis {
            log,
            prefixed: true,
            min,
            ..Axis::default()
        };
        let raster = Raster::of(&x, &y, |x, y| x * y);
        let chart = Chart {
            heatmap: as_map.then(|| Heatmap {
                raster,
                scale: axis.clone(),
                gaps_are_metal: true,
            }),
            series: vec![Series {
                x,
                y,
                dashed: true,
                ..Series::default()
            }],
            x: axis.clone(),
            y: axis,
            ..Chart::default()
        };
        let svg = to_svg(&chart, 400, 300).unwrap();
        prop_assert!(svg.trim_end().ends_with("</svg>") && !svg.contains("NaN"));
    }
}
