//! Sends a growing recording to another process, in parts that are each quick to read.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::recording::{Chunk, Recording};

/// A part holds at most 2 to the power of this many events, unless one chunk has more.
const PART_BITS: u32 = 18;

/// What a [`RecordingSender`] has for a [`RecordingReceiver`].
#[derive(Serialize, Deserialize)]
pub struct RecordingPart(Part);

#[derive(Serialize, Deserialize)]
enum Part {
    Chunks(Vec<Arc<Chunk>>),
    /// The recording without its full chunks.
    Rest(Box<Recording>),
}

/// Remembers how much of one recording has been sent.
#[derive(Default)]
pub struct RecordingSender {
    chunks_sent: usize,
}

impl RecordingSender {
    /// The parts that bring the receiver up to date with `recording`.
    pub fn parts(&mut self, recording: &Recording) -> Vec<RecordingPart> {
        let mut rest = recording.clone();
        let full = std::mem::take(&mut rest.full);
        let chunks_in_a_part = 1 << PART_BITS.saturating_sub(recording.chunk_bits);
        let new =
            full[self.chunks_sent..].chunks(chunks_in_a_part).map(|chunks| Part::Chunks(chunks.to_vec()));
        let parts = new.chain([Part::Rest(Box::new(rest))]).map(RecordingPart).collect();
        self.chunks_sent = full.len();
        parts
    }
}

/// Joins the parts of one recording.
#[derive(Default)]
pub struct RecordingReceiver {
    chunks: Vec<Arc<Chunk>>,
}

impl RecordingReceiver {
    /// Returns the recording when `part` is the last of those that were sent together.
    pub fn add(&mut self, part: RecordingPart) -> Option<Recording> {
        match part.0 {
            Part::Chunks(chunks) => {
                self.chunks.extend(chunks);
                None
            }
            Part::Rest(mut recording) => {
                recording.full = self.chunks.clone();
                Some(*recording)
            }
        }
    }
}
