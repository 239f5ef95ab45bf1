#![no_main]

use engine::discover::Certificate;
use engine::verify::Budget;

libfuzzer_sys::fuzz_target!(|text: &str| {
    match text.parse::<Certificate>() {
        Ok(certificate) => {
            let again: Certificate = certificate.to_string().parse().unwrap();
            assert_eq!(
                again.check(&Budget::default()).is_ok(),
                certificate.check(&Budget::default()).is_ok()
            );
        }
        Err(error) => assert!(text.get(error.span).is_some()),
    }
});
