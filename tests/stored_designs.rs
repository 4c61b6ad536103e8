//! Guards links and design files against losing, changing or misreading anything.

mod common;

use common::{across_its_range, alumina, as_people_save, damaged, log_uniform, seeded};
use proptest::prelude::*;
use roughline::model::{
    Cover, Design, Frequencies, Input, Plating, Spacing, analyze, from_json, from_link, to_json,
    to_link,
};

fn read(link: &str) -> Design {
    let stored = from_link(link).unwrap();
    assert_eq!(stored.problems, [], "{link}");
    stored.design
}

#[test]
fn a_link_written_by_hand_means_what_it_says() {
    let design =
        read("?gap=1mil&utm_source=mail#w=40um&RQ=0,03+%C2%B5m&sigma=4.1e+7&backed&line.length=2");
    assert_eq!(
        (design.line.width, design.line.gap, design.line.length),
        (40e-6, Some(25.4e-6), 2e-3)
    );
    assert_eq!(
        (
            design.roughness.rq,
            design.metal.conductivity,
            design.line.backed
        ),
        (30e-9, 4.1e7, true)
    );
}

#[test]
fn a_damaged_link_keeps_what_it_can_and_names_the_rest() {
    let link = "v=9&w=-3&gap=7um&colour=red&points=1e6&fstart=9&fstop=2&z0_min=70&rq=3%";
    let stored = from_link(link).unwrap();
    let keys: Vec<_> = stored
        .problems
        .iter()
        .map(|problem| problem.key.as_str())
        .collect();
    assert_eq!(
        keys,
        ["v", "w", "colour", "points", "rq", "fstop", "z0_max"]
    );
    let line = stored.design.line;
    assert_eq!((line.width, line.gap), (50e-6, Some(7e-6)));
}

#[test]
fn the_presets_of_the_measured_lines_are_those_lines() {
    for (id, measured) in [("alumina", alumina()), ("fr4", common::fr4())] {
        let preset = read(&format!("preset={id}")).at(&[5e9]);
        assert_eq!(
            analyze(&preset).unwrap().loss_db_per_m,
            analyze(&measured.at(&[5e9])).unwrap().loss_db_per_m
        );
    }
}

/// As the page saves it, with a setting of its own.
fn sample_file() -> String {
    let design = read("w=4mil&plating=50nm:41MS/m");
    let text = to_json(&design, "Line µ <b>").unwrap();
    text.replace("\"settings\": {", "\"settings\": { \"zs\": \"45\"")
}

#[test]
fn a_design_file_loads_however_it_was_saved() {
    let text = sample_file();
    let clean = from_json(text.as_bytes(), "a.json").unwrap();
    assert_eq!(clean.name, "Line µ <b>");
    for bytes in as_people_save(&text) {
        assert_eq!(from_json(&bytes, "a.json").as_ref(), Ok(&clean));
    }
}

#[test]
fn an_edit_to_the_design_in_a_file_is_not_overridden() {
    let text = sample_file().replace("200000000000.0", "\"50 GHz\"");
    let design = from_json(text.as_bytes(), "a.json").unwrap().design;
    assert_eq!(design.frequencies.values().last(), Some(&50e9));
}

#[test]
fn a_broken_design_file_names_the_cause() {
    let text = sample_file();
    for (broken, expected) in [
        (
            text.replace("\"version\": 1,", "\"version\": 1"),
            "a.json, line 4: this is not valid JSON",
        ),
        (
            text.replace("\"version\": 1", "\"version\": 2"),
            "a.json: version: 2 is not allowed",
        ),
        (
            text.replace("\"gap\"", "\"gaps\""),
            "a.json: line.gaps: unknown key",
        ),
        (
            text.replace("\"45\"", "\"-45\""),
            "a.json: zs: \"-45\" is out of range",
        ),
    ] {
        let message = from_json(broken.as_bytes(), "a.json")
            .unwrap_err()
            .to_string();
        assert!(message.starts_with(expected), "{message}");
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_design_and_name_survive_a_link_and_a_file(
        shares in prop::collection::vec(prop::option::of(0.0..=1.0f64), Input::all().len()),
        list in prop::option::of(prop::collection::vec(log_uniform(1.0, 1e13), 1..5)),
        plating in prop::collection::vec(
            (
                log_uniform(1e-9, 1e-5),
                log_uniform(1e5, 1e8),
                1.0..600.0f64,
            ),
            0..3,
        ),
        name in "[^\\s]([^\\r]{0,20}[^\\s])?",
    ) {
        let mut design = alumina();
        design.cover = Some(Cover::new(1e-6, 3.0));
        design.metal.plating = plating
            .into_iter()
            .map(|(thickness, conductivity, mu_r)| Plating {
                thickness,
                conductivity,
                mu_r,
            })
            .collect();
        design.frequencies = list.map_or(
            Frequencies::Sweep {
                start: 3e8,
                stop: 7e10,
                points: 77,
                spacing: Spacing::Linear,
            },
            Frequencies::List,
        );
        for (input, share) in Input::all().iter().zip(shares) {
            design = share.and_then(|share| across_its_range(&design, input, share)).unwrap_or(design);
        }
        let (link, file) = (to_link(&design, &name).unwrap(), to_json(&design, &name).unwrap());
        for copy in [from_link(&link).unwrap(), from_json(file.as_bytes(), "a.json").unwrap()] {
            prop_assert_eq!(&copy.design, &design);
            prop_assert_eq!(&copy.name, &name);
        }
    }

    #[test]
    fn a_damaged_link_always_resolves(
        bytes in damaged(vec![
            b"preset=fr4&w=1.7mm&ins_h=1um&plating=50nm:41MS/m&area_ratio=2".to_vec(),
            b"pin1=w%3D9um%26fstart%3D3&z0_min=49&band_start=3&band_stop=4".to_vec(),
        ]),
    ) {
        let design = from_link(&String::from_utf8_lossy(&bytes)).unwrap().design;
        prop_assert_eq!(design.validate(), Ok(()));
    }

    #[test]
    fn a_damaged_file_is_refused_or_whole(bytes in damaged(vec![sample_file().into_bytes()])) {
        match from_json(&bytes, "a.json") {
            Ok(stored) => prop_assert_eq!(stored.design.validate(), Ok(())),
            Err(error) => prop_assert!(error.to_string().starts_with("a.json")),
        }
    }
}
