//! What the toolkit is run with.

use silk_toolkit::Options;

use crate::judge::limits;

/// Settings under which no input takes long.
pub(crate) fn options() -> Options {
    let mut options = Options::default();
    options.limits = limits();
    (options.max_inferences, options.max_output, options.search_budget) = (5000, 1 << 20, 2000);
    options
}
