//! Questions that take many solves, and work on measurements.
