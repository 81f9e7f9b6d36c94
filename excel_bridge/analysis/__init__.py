"""Questions about decisions: audits, comparisons, sensitivity, and the tools of Brattle's review."""
