//! The widening graph of the arithmetic types. A safe conversion costs the length of its shortest path.

use std::sync::LazyLock;

use cfa_hir::Basic::{self, *};

use crate::{Cost, CostPart};

/// Each direct safe conversion, with its length. Between floating types that is the distance in their order.
pub fn arcs() -> impl Iterator<Item = (Basic, Basic, u8)> {
    let arc = |from: Basic, to: Basic| (from, to, if from.is_integer() { 1 } else { to as u8 - from as u8 });
    Basic::ALL.into_iter().flat_map(move |from| successors(from).into_iter().flatten().map(move |to| arc(from, to)))
}

fn successors(from: Basic) -> [Option<Basic>; 3] {
    let later = |test: &dyn Fn(Basic) -> bool| Basic::ALL[from as usize + 1..].iter().copied().find(|&to| test(to));
    match from {
        Bool => [Some(Char), Some(SignedChar), None],
        Char => [Some(SignedChar), Some(UnsignedChar), Some(Short)],
        Int128 => [Some(UnsignedInt128), Some(Float16), None],
        UnsignedInt128 => [Some(Float16), None, None],
        _ if from.is_integer() => [later(&Basic::is_unsigned), later(&|to| !to.is_unsigned()), None],
        _ if from.is_complex() => [later(&Basic::is_complex), None, None],
        _ => [later(&|to| !to.is_complex()), later(&Basic::is_complex), None],
    }
}

/// The length of the shortest widening path, or `None` if there is no path.
pub fn steps(from: Basic, to: Basic) -> Option<u8> {
    static STEPS: LazyLock<[[Option<u8>; 36]; 36]> = LazyLock::new(|| {
        Basic::ALL.map(|start| {
            let mut steps = [None; 36];
            steps[start as usize] = Some(0u8);
            // Arcs come in order of their source and only lead forwards, so one pass finds every shortest path.
            for (from, to, length) in arcs() {
                if let Some(before) = steps[from as usize] {
                    steps[to as usize] =
                        Some(steps[to as usize].map_or(before + length, |known| known.min(before + length)));
                }
            }
            steps
        })
    });
    STEPS[from as usize][to as usize]
}

/// The types on a shortest path, both ends included.
pub(super) fn path(from: Basic, to: Basic) -> Option<Vec<Basic>> {
    steps(from, to)?;
    let next = |&here: &Basic| {
        let is_on_path = |next, length| steps(next, to).map(|rest| rest + length) == steps(here, to);
        arcs().find(|&(source, next, length)| source == here && is_on_path(next, length)).map(|(_, next, _)| next)
    };
    Some(std::iter::successors(Some(from), next).collect())
}

pub fn arithmetic_cost(from: Basic, to: Basic) -> Cost {
    let changes_sign = from.is_integer() && to.is_integer() && from.is_unsigned() != to.is_unsigned();
    steps(from, to)
        .map_or(Cost::UNSAFE, |steps| CostPart::Safe.times(steps.into()) + CostPart::Sign.times(changes_sign.into()))
}
