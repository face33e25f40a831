"""The main calls beside the same calls in an earlier release, which ``--earlier`` names."""

import pickle
import tempfile
from pathlib import Path

from ..conftest import SHARED
from .choosing import LOAD_KERNELS
from .measure import PLAIN, beside, in_new_process
from .shapes import SHAPES

BRAIN = "S, F = dwc.datasets.connectome(); F = dwc.threshold(F, density=0.2)"
SPIN = "null='spin', coordinates=('sphere_x', 'sphere_y', 'sphere_z'), hemisphere='hemisphere'"
CHILDREN = (
    "td, asd = ([*dwc.read_layers(sorted(map(str, (data / 'brain_children' / group).iterdir())))"
    ".values()] for group in ('td', 'asd')); ages = [[*range(len(td))], [*range(len(asd))]]"
)

# The name, the shape of G and H with its scale, more to do before the clock starts, and the call.
WORK = [
    *((name, (name, 1), "", "G.dual_dwc(H, k)") for name in ("social", "torus", "cut_cascade")),
    ("gomory_hu", ("geometric", 0.3), "", "G.dual_dwc(H, k, method='gomory_hu')"),
    ("k_edge_subgraphs", ("regular", 1), "", "G.k_edge_subgraphs(k)"),
    ("dual_coreness", ("social", 0.3), "", "G.dual_coreness(H, k)"),
    ("dual_dwc_frontier", ("social", 0.2), "", "G.dual_dwc_frontier(H)"),
    ("modules", ("social", 0.05), "", "G.dual_dwc_modules(H, k, max_size=20)"),
    ("average", ("social", 0.03), "", "G.dual_dwc_average(H, k)"),
    ("communities at 0.2", ("social", 0.1), "", "G.dual_dwc_communities(H, k, resolution=0.2)"),
    ("communities, default", ("social", 0.1), "", "G.dual_dwc_communities(H, k)"),
    ("2,000 small solves", None, BRAIN, "for _ in range(2000): S.dual_dwc(F, 5, weights=True)"),
    ("spins", None, BRAIN, f"dwc.significance(S, F, 'all', n_resamples=299, {SPIN})"),
    ("stability", None, BRAIN, "dwc.stability(S, F, 5, n_resamples=1000)"),
]
ON_PUBLIC_DATA = [
    ("group_test", None, CHILDREN, "dwc.group_test(td, asd, 14)"),
    ("with covariates", None, CHILDREN, "dwc.group_test(td, asd, 14, covariates=ages)"),
    ("reading matrices", None, "", CHILDREN),
    ("reading edges", None, "", "dwc.read_layers(next((data / 'sanremo2016').glob('*.zip')))"),
]
ON_A_PLAIN_INSTALL = {"social", "torus", "2,000 small solves"}


def releases(options):
    """Beside an earlier release, each in a new process, with the kernels loaded unless plain"""
    if not options.earlier:
        return
    for name, shape, more, call in WORK + (ON_PUBLIC_DATA if SHARED else []):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "problem")
            problem = SHAPES[shape[0]](shape[1] * options.scale) if shape else (None,) * 3
            path.write_bytes(pickle.dumps(problem))
            setup = (
                "import pathlib, pickle, warnings, igraph_dualdwc as dwc\n"
                f"warnings.simplefilter('ignore'); data = pathlib.Path({str(SHARED)!r}, 'data')\n"
                f"G, H, k = pickle.load(open({str(path)!r}, 'rb'))\n{more}\n"
            )
            yield compared(name, setup + LOAD_KERNELS, call, options.earlier)
            if name in ON_A_PLAIN_INSTALL:
                yield compared(f"{name}, plain", PLAIN + setup, call, options.earlier)


def compared(name, setup, call, checkout):
    """The two releases take turns, so that a slow minute of the machine affects both."""
    earlier_setup = f"import sys; sys.path.insert(0, {checkout!r})\n{setup}"
    runs = [(in_new_process(setup, call), in_new_process(earlier_setup, call)) for _ in range(3)]
    seconds, earlier = map(min, zip(*runs))
    return beside(name, seconds, "the earlier release", earlier, most=1.1)
