"""Print the coverage table of docs/fitting.md: how often the interval holds the true exponent.

    python benchmarks/fit_coverage.py [--runs 400] [--seed 0]

Every series has ten sizes that double from between 8 and 1024, an exponent drawn from 0.5 to 3,
and three repeats with 5% noise. The share of a second term is given at the smallest size.
"""

import argparse
import zlib

import numpy as np

from meshcost.fitting import fit

STEPS = np.repeat(2.0 ** np.arange(10), 3)
NOISE = 0.05
TOLERANCE = 0.05


def share(rng):
    return 10 ** rng.uniform(-1, 1)


def outlier(rng):
    return np.where(np.equal(STEPS, rng.choice(STEPS)), 3, 1)


# What multiplies N^a, from the generator, the exponent and the sizes.
KINDS = {
    "N^a": lambda rng, a, n: 1,
    "N^a + offset, 0.1 to 10 times": lambda rng, a, n: 1 + share(rng) * STEPS**-a,
    "N^a + N^(a-1), 0.1 to 10 times": lambda rng, a, n: 1 + share(rng) / STEPS,
    "N^a + N^(a-1/2), 0.1 to 10 times": lambda rng, a, n: 1 + share(rng) * STEPS**-0.5,
    "N^a - N^(a-1/2), 0.1 to 0.8 times": lambda rng, a, n: 1 - rng.uniform(0.1, 0.8) * STEPS**-0.5,
    "N^a + N^(a-1/2) + offset": lambda rng, a, n: (
        1 + share(rng) * STEPS**-0.5 + share(rng) * STEPS**-a
    ),
    "N^a, one size 3 times too dear": lambda rng, a, n: outlier(rng),
    "N^a + N^(a-1/4), 0.1 to 10 times": lambda rng, a, n: 1 + share(rng) * STEPS**-0.25,
    "N^a log N": lambda rng, a, n: np.log(n),
}


def trial(kind, rng):
    """Covered, half-width, truth confirmed, truth refuted, and a claim off by 0.25 confirmed."""
    exponent, sizes = rng.uniform(0.5, 3), STEPS * 2 ** rng.integers(3, 11)
    noise = np.exp(NOISE * rng.standard_normal(len(sizes)))
    costs = sizes**exponent * KINDS[kind](rng, exponent, sizes) * noise
    result = fit(sizes, costs, f"N^{exponent}" + (" log N" if "log" in kind else ""))
    low, high = result.interval
    # Only a claim whose band holds the interval can be confirmed, so only that one is fitted.
    wrong = exponent + np.copysign(0.25, result.exponent - exponent)
    near = max(abs(low - wrong), abs(high - wrong)) <= TOLERANCE
    return (
        low <= exponent <= high,
        (high - low) / 2,
        result.verdict == "confirmed",
        result.verdict == "refuted",
        near and fit(sizes, costs, wrong).verdict == "confirmed",
    )


def main():
    parser = argparse.ArgumentParser(description="Measure the coverage of meshcost.fitting.fit.")
    parser.add_argument("--runs", type=int, default=400, help="series of each kind")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    print(
        "| Series | Coverage | Median half-width | Truth confirmed | Truth refuted "
        "| Off by 0.25, confirmed |\n|---|---|---|---|---|---|"
    )
    for kind in KINDS:
        rng = np.random.default_rng([options.seed, zlib.crc32(kind.encode())])
        trials = np.array([trial(kind, rng) for _ in range(options.runs)], dtype=float)
        covered, _, confirmed, refuted, wrong = trials.mean(axis=0)
        print(
            f"| {kind} | {covered:.1%} | {np.median(trials[:, 1]):.3f} "
            f"| {confirmed:.1%} | {refuted:.1%} | {wrong:.1%} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
