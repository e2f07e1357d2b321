//! Variables as numbers, and tables of facts about them, for any language's resolver.

use std::ops::{Index, IndexMut};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct VariableId(u32);

/// A table with an entry for each variable.
#[derive(Debug, Clone)]
pub struct PerVariable<T>(Vec<T>);

impl<T> PerVariable<T> {
    pub fn push(&mut self, entry: T) -> VariableId {
        self.0.push(entry);
        VariableId(self.0.len() as u32 - 1)
    }

    pub fn ids(&self) -> impl Iterator<Item = VariableId> + use<T> {
        (0..self.0.len() as u32).map(VariableId)
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn any(&self, test: impl FnMut(&T) -> bool) -> bool {
        self.0.iter().any(test)
    }

    /// Another table for the same variables.
    pub fn table<U>(&self, entry: impl FnMut() -> U) -> PerVariable<U> {
        PerVariable(std::iter::repeat_with(entry).take(self.0.len()).collect())
    }

    pub fn map<'a, U>(&'a self, entry: impl FnMut(&'a T) -> U) -> PerVariable<U> {
        PerVariable(self.0.iter().map(entry).collect())
    }
}

impl<T> Default for PerVariable<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Index<VariableId> for PerVariable<T> {
    type Output = T;

    fn index(&self, id: VariableId) -> &T {
        &self.0[id.0 as usize]
    }
}

impl<T> IndexMut<VariableId> for PerVariable<T> {
    fn index_mut(&mut self, id: VariableId) -> &mut T {
        &mut self.0[id.0 as usize]
    }
}
