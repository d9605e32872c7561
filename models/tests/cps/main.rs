//! The CPS model: its laws, the paper's results about it, and programs run in it.

mod laws;
mod programs;
mod theorems;

use effcat::calculus::{Checked, Term};
use effcat::denote;
use effcat_models::Cps;
use effcat_models::system_f::Judgement;

fn denotation<T: Term>(term: &Checked<T>) -> Judgement {
    denote(&Cps, term).unwrap().read_back(term.context()).unwrap()
}
