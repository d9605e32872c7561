//! Pages for a projector or for lecture notes. Each is built once, as a [`Page`], and written as HTML or LaTeX.

mod code;
mod diagram;
mod document;
mod explain;
mod html;
mod latex;
mod laws;
mod math;
mod tree;

use document::Page;
pub use explain::explain;
pub use laws::laws;

use crate::options::Markup;

pub fn render(page: &Page, markup: Markup) -> String {
    match markup {
        Markup::Html => html::render(page),
        Markup::Latex => latex::render(page),
    }
}
