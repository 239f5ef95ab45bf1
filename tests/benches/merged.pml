/* Algorithm 1 at phi = 2 under ASYNC, written to favor Spin: one process, equal robots merged into
 * counters, no cycle of a disabled robot, no Compute that keeps the color, and no liveness. It only
 * asserts that every run which ends has gathered. START gives the height of each node of the span. */
#define M 7
#define N (M + 4)
#define W 0
#define R 1
#define B 2
/* The local states of a node: idle, about to change color, and about to move. */
#define KINDS 13
#define W_TO_R 3
#define W_TO_B 4
#define R_TO_B 5  /* and 6; the odd one of each pair heads right */
#define B_TO_R 7
#define R_GOES 9
#define B_GOES 11
#define AT(n, kind) count[(n) * KINDS + (kind)]

byte count[N * KINDS];
hidden byte start[M] = { START };
hidden int i, occupied;

#define PASS(n, from, to, next) d_step { AT(n, from) > 0 -> AT(n, from)--; AT(next, to)++ }
#define LOOK(n, from, guard, to) d_step { AT(n, from) > 0 && (guard) -> AT(n, from)--; AT(n, to)++ }
#define HAS_W(n) (AT(n, W) || AT(n, W_TO_R) || AT(n, W_TO_B))
#define HAS_R(n) (AT(n, R) || AT(n, R_TO_B) || AT(n, R_TO_B + 1) || AT(n, R_GOES) || AT(n, R_GOES + 1))
#define HAS_B(n) (AT(n, B) || AT(n, B_TO_R) || AT(n, B_TO_R + 1) || AT(n, B_GOES) || AT(n, B_GOES + 1))
#define SOME(n) (HAS_W(n) || HAS_R(n) || HAS_B(n))
#define BORDER(n, t) (!SOME(n - t) && !SOME(n - 2 * t) && (SOME(n + t) || SOME(n + 2 * t)))
#define SIDE(n, t, left) \
  :: LOOK(n, W, !HAS_B(n) && BORDER(n, t) || HAS_R(n) && BORDER(n, t), W_TO_R) \
  :: LOOK(n, W, HAS_B(n) && !HAS_R(n) && BORDER(n, t), W_TO_B) \
  :: LOOK(n, R, !HAS_W(n) && !HAS_B(n) && BORDER(n, t) && (HAS_W(n + t) || !HAS_R(n + t)), R_TO_B + left) \
  :: LOOK(n, B, !HAS_W(n) && !HAS_R(n) && BORDER(n, t) && (HAS_W(n + t) || !HAS_B(n + t) && SOME(n + 2 * t)), B_TO_R + left) \
  :: PASS(n, R_TO_B + left, B_GOES + left, n) \
  :: PASS(n, B_TO_R + left, R_GOES + left, n) \
  :: PASS(n, R_GOES + left, R, n + t) \
  :: PASS(n, B_GOES + left, B, n + t)
#define NODE(n) SIDE(n, 1, 0) SIDE(n, (-1), 1) :: PASS(n, W_TO_R, R, n) :: PASS(n, W_TO_B, B, n)

init {
  d_step { for (i : 0 .. M - 1) { AT(i + 2, W) = start[i] } skip }
  do
  NODE(2) NODE(3) NODE(4) NODE(5) NODE(6) NODE(7) NODE(8)
  :: timeout -> break
  od;
  skip;  /* Spin allows no jump to a d_step */
  d_step {
    occupied = 0;
    for (i : 0 .. N - 1) { occupied = occupied + SOME(i) }
    assert(occupied == 1)
  }
}
