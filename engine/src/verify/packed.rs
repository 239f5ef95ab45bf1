//! A state as a few bytes.

use std::hash::Hasher;

use rustc_hash::FxHasher;

use super::local::{Entry, Local};

#[derive(Clone, Copy)]
pub(super) struct Packed<'a> {
    pub bytes: &'a [u8],
    pub hash: u32,
}

impl<'a> Packed<'a> {
    /// Each entry is the distance from the previous local state, and a count unless that is 1.
    #[inline]
    pub fn of(state: &[Entry], buffer: &'a mut Vec<u8>) -> Self {
        buffer.clear();
        let mut previous = 0;
        for &(Local(local), count) in state {
            push_number(buffer, (local - previous) << 1 | u32::from(count > 1));
            if count > 1 {
                push_number(buffer, count);
            }
            previous = local;
        }
        let mut hasher = FxHasher::default();
        hasher.write(buffer);
        Self { bytes: buffer, hash: hasher.finish() as u32 }
    }
}

pub(super) fn unpack(bytes: &[u8], state: &mut Vec<Entry>) {
    state.clear();
    let mut bytes = bytes.iter();
    let mut local = 0;
    while let Some(number) = read_number(&mut bytes) {
        local += number >> 1;
        let count = if number & 1 == 1 { read_number(&mut bytes) } else { None };
        state.push((Local(local), count.unwrap_or(1)));
    }
}

/// A hash table looks at both the high and the low bits of a hash.
pub(super) fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

fn push_number(bytes: &mut Vec<u8>, mut number: u32) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

fn read_number(bytes: &mut std::slice::Iter<u8>) -> Option<u32> {
    let mut number = 0;
    let mut shift = 0;
    loop {
        let byte = bytes.next()?;
        number |= u32::from(byte & 0x7f) << shift;
        if byte & 0x80 == 0 {
            return Some(number);
        }
        shift += 7;
    }
}
