//! The function that a `waitfor` clause names: the one whose `mutex` parameters take the monitors given.

use cfa_hir::Quals;
use cfa_types::Ty;

use crate::finder::{Abort, CandidateFinder, Candidates};
use crate::unify::Unifier;
use crate::{Cost, NodeId, Reading, TypeEnv, Value, open};

impl CandidateFinder<'_> {
    pub(crate) fn wait_for(
        &mut self,
        node: NodeId,
        function: NodeId,
        monitors: &[NodeId],
    ) -> Result<Candidates, Abort> {
        let operands = self.operands(&[&[function], monitors].concat())?;
        let mut candidates = Vec::new();
        for operands in self.combinations(&operands)? {
            let Some(opened) = open(self.scope.db, self.readings[operands[0]].value.ty, 0) else { continue };
            let locked = opened.signature.parameters.iter().filter(|ty| ty.quals().contains(Quals::MUTEX));
            let mut env = TypeEnv::default();
            let mut unifier = Unifier::new(&mut env, self.scope);
            let mut given = operands[1..].iter().map(|&monitor| self.readings[monitor].value.ty);
            if locked.clone().count() == monitors.len()
                && locked
                    .into_iter()
                    .all(|&parameter| given.next().and_then(|ty| unifier.unify(ty, parameter)).is_some())
            {
                // Cost plays no part: two functions that fit are ambiguous.
                let candidate = self.readings.over(node, Value::rvalue(Ty::void()), &operands);
                candidates.push(Reading { cost: Cost::ZERO, ..candidate });
            }
        }
        Ok(candidates)
    }
}
