//! SplitMix64, written out so that a seed means the same in every build.

const GAMMA: u64 = 0x9e37_79b9_7f4a_7c15;

/// The output numbered `index`, from 0, of the generator that starts at `seed`.
#[inline]
pub fn mix(seed: u64, index: u64) -> u64 {
    let z = seed.wrapping_add(index.wrapping_add(1).wrapping_mul(GAMMA));
    let z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    z ^ (z >> 31)
}

/// The first output of the generator that starts at `seed`.
pub fn scramble(seed: u64) -> u64 {
    mix(seed, 0)
}

#[test]
fn the_outputs_are_those_of_splitmix64() {
    assert_eq!([scramble(0), mix(0, 1)], [0xe220_a839_7b1d_cdaf, 0x6e78_9e6a_a1b9_65f4]);
}
