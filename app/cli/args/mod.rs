//! The commands and options. Scripts depend on their names.

mod export;
mod sets;

use std::num::NonZero;
use std::path::PathBuf;
use std::sync::LazyLock;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};
use engine::model::{Goal, Timing};
use engine::run::Scheduler;

use engine::limits;
pub use export::Export;
pub use sets::{SetOptions, SizeOptions, Subject};

use crate::scenario::{self, AlgorithmChoice, Keyword};
use engine::discover::{Actors, Eyesight, Moves};
use std::time::Duration;

const EXAMPLES: &str = "Examples:
  ringlight                                        open the window
  ringlight check --ring W3.W.W... --phi 2         what the paper says about a start
  ringlight run start.ron --seed 7 --save run.ron  one run, saved with its schedule
  ringlight verify start.ron --any-towers          every schedule, for any number of robots
  ringlight sweep --phi 2 --max-span 7 --csv m.csv every small start
  ringlight sweep mine.ron --max-span 9            those that its rules claim
  ringlight prove --phi 3 --class m-odd            every start of a class
  ringlight discover --phi 1 --colors 3 --class m-odd  invent an algorithm
  ringlight discover start.ron --colors 2 --moves any  one for this start
  ringlight export run.ron --output ring.pdf       a figure
  ringlight link run.ron --base URL --at 12        a link to one moment
  ringlight grade task.ron answers/*.ron           students' answers to an exercise

In place of a file, - is standard input or standard output.

Exit status: 0 gathers (or done), 1 does not gather, 2 bad input, 3 undecided within a limit,
130 interrupted.";

/// One line that begins with the number, since scripts cut that out.
fn version() -> &'static str {
    static LINE: LazyLock<String> = LazyLock::new(|| {
        format!(
            "{} (model: Kamei, Lamani, Ooshita, Tixeuil and Wada, arXiv 1911.04757; rules: {}; limits: {} nodes, {} robots, phi {}, {} colors, {} events, {} MiB unless set; scenario format {})",
            env!("CARGO_PKG_VERSION"),
            AlgorithmChoice::keywords().skip(1).collect::<Vec<_>>().join(", "),
            limits::NODES,
            limits::ROBOTS,
            limits::PHI,
            limits::COLORS,
            limits::EVENTS,
            engine::verify::Budget::default().max_bytes >> 20,
            scenario::VERSION
        )
    });
    &LINE
}

/// Design, watch and verify gathering algorithms for myopic robots with lights on a ring.
#[derive(Parser)]
#[command(name = "ringlight", version = version(), after_help = EXAMPLES, args_conflicts_with_subcommands = true)]
pub struct Arguments {
    /// A scenario, link, rule file, sweep or certificate to open in the window
    pub file: Option<PathBuf>,
    #[command(subcommand)]
    pub command: Option<Command>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print a start's quantities and the paper's verdict on it
    Check(Check),
    /// Run one execution; a saved schedule is replayed first
    Run(Run),
    /// Decide whether every fair execution from a start gathers
    Verify(Verify),
    /// Verify every start of a set, up to a size
    Sweep(Sweep),
    /// Decide gathering for every ring size, span and tower height
    Prove(Prove),
    /// Find or repair an algorithm and prove it, or show that there is none
    Discover(Discover),
    /// Join the parts of a sweep into one result
    Merge(Merge),
    /// Write a figure, an animation, the rule table, the events or a Promela model
    Export(Box<Export>),
    /// Print a link that holds the whole scenario
    Link(Link),
    /// Check students' answers against an exercise
    Grade(Grade),
    /// Write the manual pages into a folder
    #[command(hide = true)]
    Manual { folder: PathBuf },
    /// Print a completion script for a shell
    Completions {
        #[arg(ignore_case = true)]
        shell: clap_complete::Shell,
    },
}

pub fn keyword<T: Keyword>() -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(T::keywords()).try_map(|word| T::from_keyword(&word).ok_or("unknown value"))
}

fn shard(text: &str) -> Result<(usize, NonZero<usize>), &'static str> {
    let parsed = text
        .split_once('/')
        .and_then(|(index, shards)| Some((index.parse().ok()?, shards.parse::<NonZero<usize>>().ok()?)));
    parsed
        .filter(|(index, shards)| *index <= shards.get())
        .ok_or("expected I/N with I no larger than N, such as 2/8")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = crate::numbers::decimal(text).filter(|seconds| *seconds >= 0.0);
    seconds
        .map(|seconds| Duration::from_secs_f64(seconds.min(1e9)))
        .ok_or("expected a number of seconds, such as 30 or 0.5")
}

#[derive(Args)]
pub struct Common {
    /// auto, odd-span, odd-occupied, three-colors, compare-halves or a rule file [default: auto, which is odd-span if M is odd]
    #[arg(long, value_name = "NAME|FILE.rules")]
    pub algorithm: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct WiderModel {
    /// Gather on one node; visit every node and stop; or visit every node again and again [default: gather]
    #[arg(long, value_parser = keyword::<Goal>(), ignore_case = true)]
    pub goal: Option<Goal>,
    /// Let the adversary stop robots for good, all of them on one node; --crashes=false overrides a file
    #[arg(long, num_args = 0..=1, require_equals = true, default_missing_value = "true", value_name = "BOOL")]
    pub crashes: Option<bool>,
    /// Let the adversary stop up to F robots, on any nodes; the goal then speaks of the others
    #[arg(long, value_name = "F", conflicts_with = "crashes")]
    pub max_crashes: Option<usize>,
}

#[derive(Args)]
pub struct Start {
    /// A scenario file or a link; options override it
    #[arg(required_unless_present = "ring")]
    pub scenario: Option<PathBuf>,
    /// The start as ring text, such as W3.W.W...
    #[arg(long, value_name = "TEXT")]
    pub ring: Option<String>,
    /// How many nodes a robot sees each way
    #[arg(long, value_name = "P", required_unless_present = "scenario")]
    pub phi: Option<usize>,
    /// [default: async]
    #[arg(long, value_parser = keyword::<Timing>(), ignore_case = true)]
    pub timing: Option<Timing>,
    #[command(flatten)]
    pub model: WiderModel,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Scheduling {
    /// Who picks the steps, in place of a saved schedule [default: random]
    #[arg(long, value_parser = keyword::<Scheduler>(), ignore_case = true)]
    pub scheduler: Option<Scheduler>,
    /// The scheduler's seed, in place of a saved schedule [default: 0]
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    /// Stop after this many events [default: 10000000]
    #[arg(long, value_name = "N")]
    pub max_events: Option<usize>,
}

#[derive(Args)]
pub struct Limits {
    /// Answer "undecided" past this many states
    #[arg(long, value_name = "N")]
    pub max_states: Option<usize>,
    /// Answer "undecided" past this much memory [default: 2048]
    #[arg(long, value_name = "MiB")]
    pub max_memory: Option<usize>,
    /// Answer "undecided" after this time
    #[arg(long, value_name = "S", value_parser = seconds)]
    pub max_seconds: Option<Duration>,
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub start: Start,
    /// If the start is impossible, write that theorem and its proof for Lean 4 to check
    #[arg(long, value_name = "FILE.lean")]
    pub lean: Option<PathBuf>,
}

#[derive(Args)]
pub struct Link {
    #[command(flatten)]
    pub start: Start,
    /// The address of the page; without it the link begins at the #
    #[arg(long, value_name = "URL")]
    pub base: Option<String>,
    /// Show the ring after this many events [default: 0, or the event of a given link]
    #[arg(long, value_name = "EVENT")]
    pub at: Option<usize>,
    /// Show only the ring, the sentence and the timeline
    #[arg(long)]
    pub embed: bool,
    /// Open presenting
    #[arg(long, conflicts_with = "embed")]
    pub present: bool,
}

#[derive(Args)]
pub struct Grade {
    /// Your own copy of the exercise, as a file or a link
    pub exercise: PathBuf,
    /// Each is a scenario, a rule file, a link, a mail or other text with a link, a form's CSV, or a folder of these
    #[arg(required = true, value_name = "ANSWER")]
    pub answers: Vec<PathBuf>,
    /// Write the rows as a table
    #[arg(long, value_name = "FILE")]
    pub csv: Option<PathBuf>,
    /// Answer "undecided" for an answer that takes longer than this
    #[arg(long, value_name = "S", value_parser = seconds, default_value = "30")]
    pub max_seconds: Duration,
    /// Answer "undecided" for an answer that takes more memory than this
    #[arg(long, value_name = "MiB", default_value_t = 2048)]
    pub max_memory: usize,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Run {
    #[command(flatten)]
    pub start: Start,
    #[command(flatten)]
    pub scheduling: Scheduling,
    /// Save the scenario with the schedule of this run
    #[arg(long, value_name = "FILE")]
    pub save: Option<PathBuf>,
}

#[derive(Args)]
pub struct Verify {
    #[command(flatten)]
    pub start: Start,
    /// Cover every number of robots in each initial group
    #[arg(long)]
    pub any_towers: bool,
    #[command(flatten)]
    pub limits: Limits,
    /// Save a failing run as a scenario
    #[arg(long, value_name = "FILE")]
    pub counterexample: Option<PathBuf>,
    /// Give a failing run with the fewest events
    #[arg(long)]
    pub shortest: bool,
    /// Give up to N failing runs that end differently, shortest first; they are saved as branches
    #[arg(long, value_name = "N")]
    pub counterexamples: Option<NonZero<usize>>,
    /// On success, also find the gathering nodes and the fewest and most rounds, moves and changes of color
    #[arg(long)]
    pub costs: bool,
    /// Like --costs, and save the run with the most moves as a scenario
    #[arg(long, value_name = "FILE")]
    pub worst_run: Option<PathBuf>,
}

#[derive(Args)]
pub struct Sweep {
    #[command(flatten)]
    pub subject: Subject,
    /// How many nodes a robot sees each way
    #[arg(long, value_name = "P", required_unless_present = "scenario")]
    pub phi: Option<usize>,
    #[command(flatten)]
    pub sizes: SizeOptions,
    /// Cover every tower height
    #[arg(long, conflicts_with = "max_tower")]
    pub any_towers: bool,
    /// Add columns for the fewest and most rounds, moves and changes of color
    #[arg(long, conflicts_with = "any_towers")]
    pub costs: bool,
    /// Do part I of N; the parts may be numbered 1 to N, or 0 to N-1
    #[arg(long, value_name = "I/N", value_parser = shard)]
    pub shard: Option<(usize, NonZero<usize>)>,
    #[command(flatten)]
    pub tables: Tables,
    #[command(flatten)]
    pub limits: Limits,
}

#[derive(Args)]
pub struct Tables {
    /// Write a row for each start, as it goes
    #[arg(long, value_name = "FILE")]
    pub csv: Option<PathBuf>,
    /// Write the same rows under a line that says what was swept; the window opens this as a map
    #[arg(long, value_name = "FILE.sweep")]
    pub save: Option<PathBuf>,
}

#[derive(Args)]
pub struct Merge {
    /// Files that `sweep --save` wrote, or else that `sweep --csv` wrote
    #[arg(required = true, value_name = "FILE")]
    pub parts: Vec<PathBuf>,
    #[command(flatten)]
    pub tables: Tables,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
}

#[derive(Clone, Copy)]
pub enum Ranges {
    One(usize),
    All,
}

fn ranges(text: &str) -> Result<Ranges, &'static str> {
    if text.eq_ignore_ascii_case("all") {
        return Ok(Ranges::All);
    }
    text.parse().map(Ranges::One).map_err(|_| "expected a whole number, or `all`")
}

#[derive(Args)]
pub struct Prove {
    #[command(flatten)]
    pub subject: Subject,
    /// How many nodes a robot sees each way, or `all` for every range at once
    #[arg(long, value_name = "P|all", value_parser = ranges, required_unless_present = "scenario")]
    pub phi: Option<Ranges>,
    /// Save a failing run as a scenario
    #[arg(long, value_name = "FILE")]
    pub counterexample: Option<PathBuf>,
    /// Write the theorem and its proof for Lean 4 to check; needs --phi all
    #[arg(long, value_name = "FILE.lean")]
    pub lean: Option<PathBuf>,
    #[command(flatten)]
    pub limits: Limits,
}

#[derive(Args)]
pub struct Discover {
    /// Scenario files or links; one algorithm must gather all their starts. With a set or bounds, one scenario gives the
    /// range, the model, and the set that its rules claim
    #[arg(value_name = "SCENARIO", conflicts_with = "ring")]
    pub scenarios: Vec<PathBuf>,
    /// Starts as ring text, in place of a set
    #[arg(long, value_name = "TEXT", num_args = 1.., conflicts_with_all = ["class", "starts", "max_span", "max_nodes", "max_tower"])]
    pub ring: Vec<String>,
    /// How many nodes a robot sees each way
    #[arg(long, value_name = "P", required_unless_present_any = ["check", "scenarios"])]
    pub phi: Option<usize>,
    /// The most colors
    #[arg(long, value_name = "K", required_unless_present = "check")]
    pub colors: Option<usize>,
    #[command(flatten)]
    pub set: SetOptions,
    #[command(flatten)]
    pub sizes: SizeOptions,
    /// [default: async]
    #[arg(long, value_parser = keyword::<Timing>(), ignore_case = true)]
    pub timing: Option<Timing>,
    #[command(flatten)]
    pub model: WiderModel,
    /// Stay close to these rules: repair them, or take a color away
    #[arg(long, value_name = "NAME|FILE.rules")]
    pub from: Option<PathBuf>,
    /// Which robots may act [default: borders; everyone with --moves any]
    #[arg(long, value_parser = keyword::<Actors>(), ignore_case = true)]
    pub actors: Option<Actors>,
    /// Cautious robots move only toward robots that they see; any needs given starts or bounds
    #[arg(long, value_parser = keyword::<Moves>(), ignore_case = true, default_value = "cautious")]
    pub moves: Moves,
    /// near is the next node and whether anybody is beyond it; auto tries near, and then full
    #[arg(long, value_parser = keyword::<Sight>(), ignore_case = true, default_value = "auto")]
    pub sight: Sight,
    /// The same seed gives the same answer
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Save the rules that are found, or else the candidate, unless the file holds other rules
    #[arg(long, value_name = "FILE.rules")]
    pub output: Option<PathBuf>,
    /// If there is no algorithm, save the evidence
    #[arg(long, value_name = "FILE")]
    pub certificate: Option<PathBuf>,
    /// For the class even-even, save a run in which the rules of --from fail
    #[arg(long, value_name = "FILE", requires = "from")]
    pub counterexample: Option<PathBuf>,
    /// For the class even-even with only borders acting, write the theorem that there is no algorithm for Lean 4 to check
    #[arg(long, value_name = "FILE.lean")]
    pub lean: Option<PathBuf>,
    /// Check a certificate, in place of searching
    #[arg(long, value_name = "CERTIFICATE", conflicts_with_all = ["scenarios", "ring", "phi", "colors", "class", "starts", "from", "output", "certificate", "lean"])]
    pub check: Option<PathBuf>,
    /// Write the clauses of the checked certificate for another solver
    #[arg(long, value_name = "FILE", requires = "check")]
    pub dimacs: Option<PathBuf>,
    /// Print the checked certificate as a tree of cases, if it is small
    #[arg(long, requires = "check")]
    pub cases: bool,
    #[command(flatten)]
    pub limits: Limits,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
}

/// Under its own name, clap would take this for an option that may be missing.
type Sight = Option<Eyesight>;
