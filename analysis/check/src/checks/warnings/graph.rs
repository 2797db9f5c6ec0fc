//! A directed graph of the points in a function.

use smallvec::SmallVec;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Point(u32);

/// The successors of each point.
#[derive(Clone, Default)]
pub(super) struct Graph(Vec<SmallVec<[Point; 2]>>);

impl Graph {
    /// Adds a point that nothing leads to yet.
    pub fn point(&mut self) -> Point {
        self.0.push(SmallVec::new());
        Point(self.0.len() as u32 - 1)
    }

    pub fn link(&mut self, from: Point, to: Point) {
        self.0[from.0 as usize].push(to);
    }

    /// Visits each point that the starts lead to, once, with the start that led there. The search goes on from a point
    /// only if `visit` returns true.
    pub fn search(&self, starts: impl IntoIterator<Item = Point>, mut visit: impl FnMut(Point, Point) -> bool) {
        let mut is_seen = vec![false; self.0.len()];
        for start in starts {
            let mut pending = vec![start];
            while let Some(point) = pending.pop() {
                if !std::mem::replace(&mut is_seen[point.0 as usize], true) && visit(point, start) {
                    pending.extend(&self.0[point.0 as usize]);
                }
            }
        }
    }

    /// Whether a path leads from one point to another through points that `passes`.
    pub fn leads(&self, from: Point, to: Point, mut passes: impl FnMut(Point) -> bool) -> bool {
        let mut has_arrived = false;
        self.search([from], |point, _| {
            has_arrived |= point == to;
            !has_arrived && passes(point)
        });
        has_arrived
    }
}
