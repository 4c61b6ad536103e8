//! The line at any frequency, from the few at which it is solved: its nodes.
//!
//! A span is halved until the two nodes around a frequency are alike, and their sums are then blended.
//! Only the halves that hold a wanted frequency are solved.

use std::cell::RefCell;
use std::rc::Rc;

use super::problem::WaveProblem;
use super::spans::Spans;
use super::sum::ModeSum;

/// A frequency in hertz, and the line there.
pub type Node = (f64, Rc<ModeSum>);

/// The nodes of one problem that have been solved, in no order.
pub type Solved = RefCell<Vec<Node>>;

/// Reads one line, and solves its nodes as they are needed.
pub struct Nodes {
    pub problem: WaveProblem,
    pub spans: Spans,
    pub solved: Rc<Solved>,
    /// Whether a node that is missing is solved, or else left so.
    pub may_solve: bool,
    /// Those that have been read.
    pub visited: Vec<Node>,
    /// The frequencies at which the solver has broken down.
    failed: Vec<f64>,
    /// The two around the last frequency, for the next usually lies between them too.
    latest: Option<[Node; 2]>,
}

impl Nodes {
    pub fn new(problem: WaveProblem, solved: Rc<Solved>) -> Self {
        Self {
            spans: Spans::of(&problem.section),
            problem,
            solved,
            may_solve: true,
            visited: Vec::new(),
            failed: Vec::new(),
            latest: None,
        }
    }

    /// The node at exactly `frequency`.
    pub fn node(&mut self, frequency: f64) -> Option<Node> {
        if frequency == self.spans.first() {
            return Some((frequency, Rc::new(ModeSum::quasi_static())));
        }
        let find = |nodes: &[Node]| nodes.iter().find(|node| node.0 == frequency).cloned();
        if let Some(node) = find(&self.visited) {
            return Some(node);
        }
        let known = find(&self.solved.borrow());
        let node = known.or_else(|| self.solve(frequency))?;
        self.visited.push(node.clone());
        Some(node)
    }

    fn solve(&mut self, frequency: f64) -> Option<Node> {
        if !self.may_solve || self.failed.contains(&frequency) {
            return None;
        }
        let node = self
            .problem
            .sum(frequency)
            .map(|sum| (frequency, Rc::new(sum)));
        self.failed.extend(node.is_none().then_some(frequency));
        self.solved.borrow_mut().extend(node.clone());
        node
    }

    /// The two nodes that `frequency` is read from.
    fn around(&mut self, frequency: f64) -> Option<[Node; 2]> {
        let [low, high] = self.spans.around(frequency);
        let (mut low, mut high) = (self.node(low)?, self.node(high)?);
        while low.1.needs_node_before(&high.1, (high.0 / low.0).ln()) {
            let middle = self.node((low.0 * high.0).sqrt())?;
            if frequency <= middle.0 {
                high = middle;
            } else {
                low = middle;
            }
        }
        Some([low, high])
    }

    /// The line at `frequency`. `None` if it is too large there, or a node is missing.
    pub fn at(&mut self, frequency: f64) -> Option<ModeSum> {
        if frequency <= self.spans.first() {
            return Some(ModeSum::quasi_static());
        }
        if frequency > self.spans.last() {
            return None;
        }
        let holds = |[low, high]: &[Node; 2]| low.0 < frequency && frequency <= high.0;
        self.latest = self
            .latest
            .take()
            .filter(holds)
            .or_else(|| self.around(frequency));
        let [(low, below), (high, above)] = self.latest.as_ref()?;
        // Dispersion starts as f².
        let step = (frequency * frequency - low * low) / (high * high - low * low);
        Some(below.toward(above, step))
    }
}
