//! Natural numbers of any size, as far as a certificate needs them: to be ordered and printed.

use std::fmt;

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Number {
    /// It comes first, so that the derived order is that of numbers.
    length: usize,
    /// The highest first, which is not 0.
    bytes: Vec<u8>,
}

impl Number {
    /// From its bytes, the lowest first.
    pub fn of_bytes(bytes: &[u8]) -> Self {
        let bytes: Vec<u8> = bytes.iter().rev().copied().skip_while(|&byte| byte == 0).collect();
        Self { length: bytes.len(), bytes }
    }

    /// From its digits of `bits` bits each, the lowest first.
    pub fn of_digits(digits: &[u32], bits: u32) -> Self {
        let mut set = Vec::new();
        for (place, digit) in (0..).zip(digits) {
            set.extend((0..bits).filter(|bit| digit >> bit & 1 == 1).map(|bit| place * bits + bit));
        }
        Self::of_bits(set.into_iter())
    }

    /// The number in which just these bits are set.
    pub fn of_bits(bits: impl Iterator<Item = u32>) -> Self {
        let mut bytes = Vec::new();
        for bit in bits {
            let index = bit as usize / 8;
            bytes.resize(bytes.len().max(index + 1), 0);
            bytes[index] |= 1 << (bit % 8);
        }
        Self::of_bytes(&bytes)
    }

    /// `hashed` of `lean/Table.lean`, which keeps the order.
    pub fn hashed(&self) -> Self {
        const MODULUS: u64 = 4_294_967_197;
        let remainder = self.bytes.iter().fold(0, |high, &byte| (high << 8 | u64::from(byte)) % MODULUS);
        let mut bytes = (remainder as u32).to_le_bytes().to_vec();
        bytes.extend(self.bytes.iter().rev());
        Self::of_bytes(&bytes)
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some((highest, rest)) = self.bytes.split_first() else { return f.write_str("0") };
        write!(f, "{highest:#x}")?;
        rest.iter().try_for_each(|byte| write!(f, "{byte:02x}"))
    }
}
