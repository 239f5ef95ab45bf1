//! The names of the fields of a link.

pub const COMMON_KEYS: [&str; 4] = ["v", "at", "embed", "present"];
pub const TYPED_KEYS: [&str; 10] =
    ["ring", "phi", "algorithm", "timing", "goal", "crashes", "max_crashes", "scheduler", "seed", "title"];

pub fn is_our_key(key: &str) -> bool {
    key == "s" || COMMON_KEYS.contains(&key) || TYPED_KEYS.contains(&key)
}

pub fn begins_with_our_key(fragment: &str) -> bool {
    is_our_key(fragment.split(['=', '&']).next().unwrap_or_default()) && fragment.contains('=')
}

/// Newsletters and social sites add these to every link that they pass on.
pub fn is_for_tracking(key: &str) -> bool {
    key.starts_with("utm_") || ["fbclid", "gclid", "msclkid", "igshid", "mc_cid", "mc_eid"].contains(&key)
}
