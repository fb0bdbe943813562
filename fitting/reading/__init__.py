"""From a file, as people really save it, to named series of sizes and costs."""
