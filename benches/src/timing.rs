//! Speed as a ratio within one run. On a shared machine absolute times drift, so the contenders
//! take turns, and the figure is the median of the rounds' ratios.

use std::time::{Duration, Instant};

use anyhow::Result;

/// Does the work once, and says how long it took.
pub type Contender<'a> = Box<dyn FnMut() -> Result<Duration> + 'a>;

/// The seconds that one contender took in each round.
pub struct Rounds(Vec<f64>);

impl Rounds {
    pub fn median_seconds(&self) -> f64 {
        median(self.0.clone())
    }

    /// How many times as fast as `other` this contender ran.
    pub fn speed_over(&self, other: &Rounds) -> f64 {
        median(self.0.iter().zip(&other.0).map(|(ours, theirs)| theirs / ours).collect())
    }
}

/// Warms each contender up, then runs them in turn for `rounds` rounds.
pub fn alternate(contenders: &mut [Contender], rounds: usize) -> Result<Vec<Rounds>> {
    let mut seconds = vec![Vec::new(); contenders.len()];
    for round in 0..=rounds {
        for (contender, seconds) in contenders.iter_mut().zip(&mut seconds) {
            let time = contender()?;
            if round > 0 {
                seconds.push(time.as_secs_f64());
            }
        }
    }
    Ok(seconds.into_iter().map(Rounds).collect())
}

pub fn time<T>(work: impl FnOnce() -> Result<T>) -> Result<Duration> {
    let start = Instant::now();
    let result = std::hint::black_box(work()?);
    let elapsed = start.elapsed();
    drop(result);
    Ok(elapsed)
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    (values[(values.len() - 1) / 2] + values[values.len() / 2]) / 2.0
}
