//! A type that is not a `Monad`, given to the checker of those.

struct Futures;

fn main() {
    effcat_monad::laws::monad::<Futures>().check().assert();
}
