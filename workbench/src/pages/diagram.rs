//! Laying out a commutative diagram as a rectangle.
//!
//! One path goes across the top and down the right side. The other goes down the left side and across
//! the bottom. A path of one morphism is completed by an equality.

use super::math::Math;

pub struct Square {
    pub top: Math,
    pub bottom: Math,
    /// The left side and the right side.
    pub sides: [Side; 2],
    /// How many arrows the longer side has.
    pub rows: usize,
}

pub struct Side {
    /// One more than there are arrows.
    pub objects: Vec<Math>,
    /// `None` is an equality.
    pub arrows: Vec<Option<Math>>,
}

/// A morphism and its codomain.
pub type Arrow = (Math, Math);

impl Square {
    /// `None` if a path is empty.
    pub fn new(source: &Math, over: &[Arrow], under: &[Arrow]) -> Option<Self> {
        let (((top, corner), down_the_right), ((bottom, _), down_the_left)) =
            (over.split_first()?, under.split_last()?);
        let side = |start: &Math, arrows: &[Arrow]| match arrows {
            [] => Side { objects: vec![start.clone(); 2], arrows: vec![None] },
            _ => Side {
                objects: [start]
                    .into_iter()
                    .chain(arrows.iter().map(|(_, object)| object))
                    .cloned()
                    .collect(),
                arrows: arrows.iter().map(|(label, _)| Some(label.clone())).collect(),
            },
        };
        let sides = [side(source, down_the_left), side(corner, down_the_right)];
        Some(Self {
            top: top.clone(),
            bottom: bottom.clone(),
            rows: sides[0].arrows.len().max(sides[1].arrows.len()),
            sides,
        })
    }

    /// The row of the object at `position` on `side`. The last arrow of a short side is the long one.
    pub fn row(&self, side: &Side, position: usize) -> usize {
        if position == side.arrows.len() { self.rows } else { position }
    }
}
