//! A small LRU (least recently used) cache of solutions.

use std::rc::Rc;

/// The most recently used solutions, oldest first.
#[derive(Debug)]
pub struct LruCache<Problem, Solution> {
    entries: Vec<(Problem, Rc<Solution>)>,
    capacity: usize,
}

impl<Problem: PartialEq, Solution> LruCache<Problem, Solution> {
    pub fn new(capacity: usize) -> Self {
        Self {
            entries: Vec::new(),
            capacity,
        }
    }

    /// The solution that is kept for `problem`, or else the one that `solve` gives.
    pub fn get_or(
        &mut self,
        problem: Problem,
        solve: impl FnOnce(&Problem) -> Option<Solution>,
    ) -> Option<Rc<Solution>> {
        let solution = match self.entries.iter().position(|(known, _)| *known == problem) {
            Some(index) => self.entries.remove(index).1,
            None => Rc::new(solve(&problem)?),
        };
        if self.entries.len() == self.capacity {
            self.entries.remove(0);
        }
        self.entries.push((problem, Rc::clone(&solution)));
        Some(solution)
    }
}
