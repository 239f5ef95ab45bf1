//! Each choice has a keyword that reads back as itself.

use std::fmt::Debug;

use engine::classes::Class;
use engine::diagram::Detail;
use engine::discover::{Actors, Eyesight, Moves};
use engine::model::{Goal, Timing};
use engine::run::Scheduler;
use ringlight::figures::{Figure, Format, Theme};
use ringlight::files::link::Layout;
use ringlight::scenario::{AlgorithmChoice, Keyword};
use serde::de::DeserializeOwned;

/// No `match` can list the variants of an enum that may grow. Its binary form is the number of the variant.
fn variants<T: DeserializeOwned>() -> impl Iterator<Item = T> {
    (0..u8::MAX).map_while(|number| postcard::from_bytes(&[number]).ok())
}

fn check<T: Keyword + Debug>(values: impl Iterator<Item = T>) {
    let mut count = 0;
    for value in values {
        assert!(T::ALL.iter().any(|entry| entry.0 == value), "{value:?} has no keyword");
        assert_eq!(T::from_keyword(value.keyword()), Some(value));
        count += 1;
    }
    assert_eq!(count, T::ALL.len());
}

#[test]
fn every_variant_has_a_keyword_of_its_own() {
    check(variants::<Timing>());
    check(variants::<Scheduler>());
    check(variants::<Class>());
    check(variants::<Goal>());
    check(variants::<Actors>());
    check(variants::<Moves>());
    check(variants::<Eyesight>().map(Some).chain([None]));
    check(variants().map(AlgorithmChoice::Builtin).chain([AlgorithmChoice::Auto]));
    check(variants::<Format>());
    check(variants::<Figure>());
    check(variants::<Theme>());
    check(variants::<Detail>());
    check(variants::<Layout>());
}
