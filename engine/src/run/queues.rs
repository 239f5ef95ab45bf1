/// First-in, first-out queues of robots, with constant-time removal from the middle.
///
/// Each queue is a circular list through a head, and the heads are numbered after the robots.
pub(super) struct Queues {
    /// The previous and the next entry.
    links: Vec<(u32, u32)>,
    robots: usize,
}

impl Queues {
    pub fn new(queues: usize, robots: usize) -> Self {
        Self { links: (0..(robots + queues) as u32).map(|entry| (entry, entry)).collect(), robots }
    }

    pub fn push(&mut self, queue: usize, robot: usize) {
        let head = self.robots + queue;
        let last = std::mem::replace(&mut self.links[head].0, robot as u32);
        self.links[last as usize].1 = robot as u32;
        self.links[robot] = (last, head as u32);
    }

    pub fn remove(&mut self, robot: usize) {
        let (previous, next) = self.links[robot];
        self.links[previous as usize].1 = next;
        self.links[next as usize].0 = previous;
    }

    pub fn iter(&self, queue: usize) -> impl Iterator<Item = usize> + '_ {
        let next = |&entry: &usize| Some(self.links[entry].1 as usize).filter(|&next| next < self.robots);
        std::iter::successors(next(&(self.robots + queue)), next)
    }

    pub fn is_empty(&self, queue: usize) -> bool {
        self.iter(queue).next().is_none()
    }
}
