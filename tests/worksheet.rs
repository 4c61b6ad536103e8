//! Guards links and design files against losing, changing or misreading anything.

mod common;

use common::{alumina, as_people_save, damaged, log_uniform, seeded};
use proptest::prelude::*;
use roughline::design::materials::MATERIALS;
use roughline::design::presets::PRESETS;
use roughline::design::{Frequencies, Layer, Plating, Spacing, parameter};
use roughline::formats::worksheet::Worksheet;
use roughline::formats::worksheet::fields::FIELDS;
use roughline::{Design, analyze};

fn read(link: &str) -> Design {
    let (sheet, problems) = Worksheet::from_link(link);
    assert_eq!(problems, [], "{link}");
    sheet.resolve().unwrap().design
}

#[test]
fn a_link_written_by_hand_means_what_it_says() {
    let design =
        read("?gap=1mil&utm_source=mail#w=40um&RQ=0,03+%C2%B5m&sigma=4.1e+7&backed&line.length=2");
    assert_eq!(
        (design.line.width, design.line.gap, design.line.length),
        (40e-6, 25.4e-6, 2e-3)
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
fn a_link_is_plain_to_read() {
    let link = Worksheet::from_link("rq=30 nm&t=1 oz").0.link();
    assert_eq!(
        link,
        "v=1&w=50um&gap=25um&t=1oz&h=200um&er=9.9&rq=30nm&f=100GHz"
    );
}

#[test]
fn a_damaged_link_keeps_what_it_can_and_names_the_rest() {
    let (sheet, problems) = Worksheet::from_link(
        "v=9&w=-3&gap=7um&colour=red&points=1e6&fstart=9&fstop=2&z0_min=70&rq=3%",
    );
    let keys: Vec<_> = problems
        .iter()
        .map(|problem| problem.key.as_str())
        .collect();
    assert_eq!(
        keys,
        ["v", "w", "colour", "points", "rq", "fstop", "z0_max"]
    );
    let design = sheet.resolve().unwrap().design;
    assert_eq!((design.line.width, design.line.gap), (50e-6, 7e-6));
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

#[test]
fn every_preset_and_material_loads_and_is_sourced() {
    for link in PRESETS
        .iter()
        .map(|preset| preset.link)
        .chain(MATERIALS.iter().map(|material| material.link))
    {
        read(link).validate().unwrap();
    }
    assert!(
        MATERIALS
            .iter()
            .all(|material| material.source.starts_with("Typical") || material.name == "Bare")
    );
}

#[test]
fn the_manual_lists_every_parameter() {
    let manual = include_str!("../docs/links.md");
    for name in FIELDS
        .iter()
        .flat_map(|field| field.aliases.iter().chain([&field.key]))
    {
        assert!(manual.contains(&format!("`{name}`")), "{name}");
    }
}

fn sample_file() -> String {
    Worksheet::from_link(
        "name=Line+%C2%B5+%3Cb%3E&w=4mil&plating=50nm:41MS/m&zs=45&tol_w=1um&pin1=w%3D9um",
    )
    .0
    .to_json()
    .unwrap()
}

#[test]
fn a_design_file_loads_however_it_was_saved() {
    let text = sample_file();
    let clean = Worksheet::from_json(text.as_bytes(), "a.json").unwrap();
    assert_eq!((clean.text("name"), clean.text("zs")), ("Line µ <b>", "45"));
    for bytes in as_people_save(&text) {
        assert_eq!(Worksheet::from_json(&bytes, "a.json").as_ref(), Ok(&clean));
    }
}

#[test]
fn an_edit_to_the_design_in_a_file_is_not_overridden() {
    let text = sample_file().replace("200000000000.0", "\"50 GHz\"");
    let design = Worksheet::from_json(text.as_bytes(), "a.json")
        .unwrap()
        .resolve()
        .unwrap()
        .design;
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
        let message = Worksheet::from_json(broken.as_bytes(), "a.json")
            .unwrap_err()
            .to_string();
        assert!(message.starts_with(expected), "{message}");
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_design_and_name_survive_a_link_and_a_file(
        shares in prop::collection::vec(prop::option::of(0.0..=1.0f64), parameter::ALL.len()),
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
        design.cover = Some(Layer {
            height: 1e-6,
            eps_r: 3.0,
            loss_tangent: 0.0,
        });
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
        for (input, share) in parameter::ALL.iter().zip(shares) {
            let (low, high) = (input.limits.min.max(1e-12), input.limits.max);
            share.inspect(|&share| {
                input.set(
                    &mut design,
                    (low * (high / low).powf(share)).clamp(low, high),
                )
            });
        }
        let mut sheet = Worksheet::of_design(&design);
        sheet.set("name", &name).unwrap();
        let from_file =
            Worksheet::from_json(sheet.to_json().unwrap().as_bytes(), "a.json").unwrap();
        for copy in [Worksheet::from_link(&sheet.link()).0, from_file] {
            prop_assert_eq!(&copy.resolve().unwrap().design, &design);
            prop_assert_eq!(copy.text("name"), &name);
        }
    }

    #[test]
    fn whatever_a_field_accepts_means_the_same_after_a_link(
        field in prop::sample::select(FIELDS),
        text in "[0-9]{1,3}([.,][0-9]{1,2}|e\\+?[0-9]|/2| 000)? ?(|um|µm|mil|Å|oz|ghz|G|MS/m|Ω·cm|Ω|%|dB|; 3|, 4)",
    ) {
        let mut sheet = Worksheet::default();
        sheet.set(field.key, &text).unwrap();
        if let Ok(resolved) = sheet.resolve() {
            prop_assert_eq!(
                Worksheet::from_link(&sheet.link()).0.resolve(),
                Ok(resolved)
            );
        }
    }

    #[test]
    fn a_damaged_link_always_resolves(
        bytes in damaged(vec![
            PRESETS[5].link.into(),
            b"pin1=w%3D9um%26fstart%3D3&z0_min=49&band_start=3&band_stop=4".to_vec(),
        ]),
    ) {
        let design = Worksheet::from_link(&String::from_utf8_lossy(&bytes))
            .0
            .resolve()
            .unwrap()
            .design;
        prop_assert_eq!(design.validate(), Ok(()));
    }

    #[test]
    fn a_damaged_file_is_refused_or_whole(bytes in damaged(vec![sample_file().into_bytes()])) {
        match Worksheet::from_json(&bytes, "a.json") {
            Ok(sheet) => prop_assert!(sheet.resolve().is_ok()),
            Err(error) => prop_assert!(error.to_string().starts_with("a.json")),
        }
    }
}
