//! Finding out afterwards whether a thread's stack has grown.

/// Whether this thread has ever used the stack between `room` and twice `room` bytes below `base`.
///
/// A new stack is all zeros, and each frame leaves its return address behind. Linux lets a process read that as a
/// file. Where it cannot be read, the answer is no.
pub(super) fn was_used(base: usize, room: usize) -> bool {
    use std::io::{Read, Seek, SeekFrom};
    let mut bytes = vec![0; room];
    let mut read = || {
        let mut memory = std::fs::File::open("/proc/self/mem")?;
        memory.seek(SeekFrom::Start(base.saturating_sub(2 * room) as u64))?;
        memory.read_exact(&mut bytes)
    };
    cfg!(target_os = "linux") && read().is_ok() && bytes.iter().any(|byte| *byte != 0)
}
