"""`python -m benchmarks [NAME...]`: every module here that has a `run`, or those named."""

import pkgutil
import sys
from importlib import import_module

import benchmarks

names = sys.argv[1:] or [module.name for module in pkgutil.iter_modules(benchmarks.__path__) if module.name[0] != "_"]
missed = 0
for name in names:
    for figure in getattr(import_module(f"benchmarks.{name}"), "run", tuple)():
        bounds = (("at least", figure.at_least), ("at most", figure.at_most))
        target = "".join(f", target {word} {bound:g}" for word, bound in bounds if bound is not None)
        print(f"{'  ' if figure.met else '! '}{figure.name}: {figure.value:,.4g}{target}. {figure.detail}", flush=True)
        missed += not figure.met
print(f"Targets missed: {missed}")
