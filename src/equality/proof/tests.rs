//! Damaged proofs.
