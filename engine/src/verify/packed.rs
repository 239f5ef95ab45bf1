//! A state as a few bytes.

use std::hash::Hasher;

use rustc_hash::FxHasher;

use super::local::{Entry, Local, Robots};

/// The state of a transition system: its robots, and whatever else that system remembers.
pub(crate) trait State: Default + PartialEq + Send + 'static {
    fn robots(&self) -> &[Entry];

    /// A node on which the robots see an idle robot in the first color. It stands for those that the state leaves
    /// out, and never acts.
    fn stand_in(&self) -> Option<usize> {
        None
    }

    /// Equal states must give equal bytes.
    fn pack(&self, writer: &mut Writer);

    /// Becomes the state that was packed.
    fn unpack(&mut self, reader: &mut Reader);
}

impl State for Robots {
    fn robots(&self) -> &[Entry] {
        self
    }

    #[inline]
    fn pack(&self, writer: &mut Writer) {
        writer.robots(self);
    }

    fn unpack(&mut self, reader: &mut Reader) {
        reader.robots(self);
    }
}

#[derive(Clone, Copy)]
pub(super) struct Packed<'a> {
    pub bytes: &'a [u8],
    pub hash: u32,
}

impl<'a> Packed<'a> {
    #[inline]
    pub fn of(state: &impl State, buffer: &'a mut Vec<u8>) -> Self {
        buffer.clear();
        state.pack(&mut Writer(buffer));
        let mut hasher = FxHasher::default();
        hasher.write(buffer);
        Self { bytes: buffer, hash: hasher.finish() as u32 }
    }
}

pub(super) fn unpack(bytes: &[u8], state: &mut impl State) {
    state.unpack(&mut Reader(bytes.iter()));
}

/// A hash table looks at both the high and the low bits of a hash.
pub(super) fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

/// No entry begins with this byte.
const END_OF_ROBOTS: u8 = 0;

/// Takes the robots of a state, and then the rest of it, if there is any.
pub(crate) struct Writer<'a>(&'a mut Vec<u8>);

impl Writer<'_> {
    /// Each entry is the distance from the previous local state, and a count unless that is 1. The first
    /// distance is from −1, so that none is 0.
    #[inline]
    pub fn robots(&mut self, robots: &[Entry]) {
        let mut previous = u32::MAX;
        for &Entry { local: Local(local), count } in robots {
            self.number(local.wrapping_sub(previous) << 1 | u32::from(count > 1));
            if count > 1 {
                self.number(count);
            }
            previous = local;
        }
    }

    pub fn rest(&mut self, bytes: &[u8]) {
        self.0.push(END_OF_ROBOTS);
        self.0.extend_from_slice(bytes);
    }

    #[inline]
    pub fn rest_as_numbers(&mut self, numbers: [u32; 2]) {
        self.0.push(END_OF_ROBOTS);
        for number in numbers {
            self.number(number);
        }
    }

    /// Each byte has seven bits of the number, and a high bit that says whether more follow.
    #[inline]
    fn number(&mut self, mut number: u32) {
        while number >= 0x80 {
            self.0.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.0.push(number as u8);
    }
}

/// Gives back what a [`Writer`] took, in the same order.
pub(crate) struct Reader<'a>(std::slice::Iter<'a, u8>);

impl Reader<'_> {
    pub fn robots(&mut self, robots: &mut Robots) {
        robots.clear();
        let mut local = u32::MAX;
        while let Some(number) = self.number().filter(|&number| number != u32::from(END_OF_ROBOTS)) {
            local = local.wrapping_add(number >> 1);
            let count = if number & 1 == 1 { self.number() } else { None };
            robots.push(Entry { local: Local(local), count: count.unwrap_or(1) });
        }
    }

    pub fn rest(&self) -> &[u8] {
        self.0.as_slice()
    }

    pub fn rest_as_numbers(&mut self) -> [u32; 2] {
        std::array::from_fn(|_| self.number().unwrap_or(0))
    }

    fn number(&mut self) -> Option<u32> {
        let mut number = 0;
        let mut shift = 0;
        loop {
            let byte = self.0.next()?;
            number |= u32::from(byte & 0x7f) << shift;
            if byte & 0x80 == 0 {
                return Some(number);
            }
            shift += 7;
        }
    }
}
