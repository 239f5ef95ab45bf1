#define LOOK 0
#define COMPUTE 1
#define MOVE 2
#define CRASHED 3

byte phase[ROBOTS];
byte target[ROBOTS];
short way[ROBOTS];
byte moving;  /* robots that have decided to move, or in an exploration to do anything */
byte action;  /* of the first rule that matches: 1 + 4 * color + move, or 0 if none does yet */
byte ways;    /* how it matches: 1 as written, 2 mirrored, 3 both */
hidden byte view[2 * PHI + 1];
hidden int j, k;
#if COUNTS
hidden byte number[9 * (2 * PHI + 1)];  /* for each node in view: its robots by color, and then all */
#endif
#if MAX_CRASHES
byte crashed;
#else
int crash_node = -1;
#endif
#if EXPLORE
bit visited[N];
#elif PATROL
int watched = -1;  /* any one node, which must be visited again and again */
#endif

/* `good` says that all are on one node, that all nodes have been visited, or that the watched one is. */
inline judge() {
#if EXPLORE
  for (j : 0 .. ROBOTS - 1) { visited[node[j]] = 1 }
  good = 1;
  for (j : 0 .. N - 1) { good = good && visited[j] }
#elif PATROL
  good = 0;
  for (j : 0 .. ROBOTS - 1) { good = good || (node[j] == watched && phase[j] != CRASHED) }
#elif MAX_CRASHES
  good = 1;
  for (j : 0 .. ROBOTS - 1) {
    for (k : 0 .. j) { good = good && (node[j] == node[k] || phase[j] == CRASHED || phase[k] == CRASHED) }
  }
#else
  good = 1;
  for (j : 1 .. ROBOTS - 1) { good = good && node[j] == node[0] }
#endif
  skip
}

#if MAX_CRASHES
#define MAY_CRASH(r) (phase[r] != CRASHED && crashed < MAX_CRASHES)
#define NOTE_CRASH(r) crashed++
#else
#define MAY_CRASH(r) (CRASHES && phase[r] != CRASHED && (crash_node == -1 || crash_node == node[r]))
#define NOTE_CRASH(r) crash_node = node[r]
#endif
#define IS_BUSY(r) (way[r] != 0 || (EXPLORE && phase[r] != LOOK))
inline crash(r) {
  moving = (SEQUENTIAL -> 0 : moving - (ASYNC && IS_BUSY(r)));
  NOTE_CRASH(r);
  phase[r] = CRASHED;
  target[r] = 0;
  way[r] = 0;
  judge()
}

inline see(r) {
  for (k : 0 .. 2 * PHI) {
    view[k] = 0;
#if COUNTS
    for (j : 0 .. 8) { number[9 * k + j] = 0 }
#endif
    for (j : 0 .. ROBOTS - 1) {
      if
      :: node[j] == (node[r] + k + PHI * (N - 1)) % N -> view[k] = view[k] | (1 << light[j])
#if COUNTS
         number[9 * k + light[j]]++; number[9 * k + 8]++
#endif
      :: else
      fi
    }
  }
}

/* A move is 0 for none, 1 to the guard's right, 2 to its left, and 3 for either. Color 8 is the old one. */
#define GOES(t) ((action - 1) % 4 == 3 || ((action - 1) % 4 == t && (ways & 1)) || ((action - 1) % 4 == 3 - t && (ways & 2)))
inline decide(r) {
  if
  :: action != 0 && GOES(1) -> way[r] = 1
  :: action != 0 && GOES(2) -> way[r] = -1
  :: else
  fi;
  d_step {
    target[r] = (action == 0 || action > 32 -> light[r] : (action - 1) / 4);
    phase[r] = (target[r] != light[r] || way[r] != 0 -> COMPUTE : LOOK);
    moving = moving + IS_BUSY(r);
    target[r] = (phase[r] == LOOK -> 0 : target[r]);
    action = 0;
    ways = 0
  }
}

inline compute(r) {
  light[r] = target[r];
  target[r] = 0;
  phase[r] = (way[r] != 0 -> MOVE : LOOK)
}

inline hop(r) {
#if EXPLORE
  visited[node[r]] = 1;
#endif
  node[r] = (node[r] + N + way[r]) % N;
  way[r] = 0;
  phase[r] = LOOK;
  judge()
}

#if PATROL
active proctype watcher() {
  int pick;
  atomic { select(pick : 0 .. N - 1); d_step { watched = pick; judge() } }
}
#endif

#if ASYNC
#define ME (_pid - PATROL)
active [ROBOTS] proctype robot() {
  do
  :: d_step { MAY_CRASH(ME) -> crash(ME) }
  :: d_step { phase[ME] == COMPUTE -> moving = moving - (EXPLORE && way[ME] == 0); compute(ME) }
  :: d_step { phase[ME] == MOVE -> hop(ME); moving-- }
  :: atomic { phase[ME] == LOOK ->
#elif SEQUENTIAL
#define ME (_pid - PATROL)
active [ROBOTS] proctype robot() {
  do
  :: d_step { MAY_CRASH(ME) -> crash(ME) }
  :: atomic { phase[ME] == LOOK -> moving = 0;
#else
#if FSYNC
/* Every robot is in every round. Signing up one by one would double the states with each robot. */
#define IS_IN_ROUND(r) 1
#define LEAVE_ROUND(r) skip
#define MAY_BEGIN 1
#define END_ROUND skip
#else
/* Each robot signs up for the next round, so that weak fairness activates it again and again. */
bit signed_up[ROBOTS];
byte signatures;
#define IS_IN_ROUND(r) signed_up[r]
#define LEAVE_ROUND(r) signed_up[r] = 0
#define MAY_BEGIN (signatures > 0)
#define END_ROUND signatures = 0

active [ROBOTS] proctype robot() {
  do
  :: d_step { !signed_up[_pid - PATROL] -> signed_up[_pid - PATROL] = 1; signatures++ }
  od
}
#endif

#define ME i
active proctype rounds() {
  byte i;
  do
  :: atomic { MAY_BEGIN ->
       moving = 0;
       for (i : 0 .. ROBOTS - 1) {
         if
         :: d_step { IS_IN_ROUND(i) && MAY_CRASH(i) -> crash(i) }
         :: !IS_IN_ROUND(i) || phase[i] == CRASHED
         :: IS_IN_ROUND(i) && phase[i] != CRASHED ->
#endif

/* The rules, in order. They stand here in full, because Spin limits the length of an inline. */
RULES
decide(ME)

#if SEQUENTIAL
       d_step { if :: phase[ME] == COMPUTE -> compute(ME) :: else fi }
       if
       :: d_step { phase[ME] == MOVE -> hop(ME) }
       :: d_step { phase[ME] == MOVE && MAY_CRASH(ME) -> crash(ME) }
       :: phase[ME] != MOVE
       fi
#elif !ASYNC
         fi
       }
       for (i : 0 .. ROBOTS - 1) {
         d_step { if :: phase[i] == COMPUTE -> compute(i) :: else fi; LEAVE_ROUND(i) }
         if
         :: d_step { phase[i] == MOVE -> hop(i) }
         :: d_step { phase[i] == MOVE && MAY_CRASH(i) -> crash(i) }
         :: phase[i] != MOVE
         fi
       }
       END_ROUND;
       i = 0
#endif
     }
  od
}

#if PATROL
ltl patrols { [] <> good }
#elif EXPLORE
ltl explores { <> [] (good && moving == 0) }
#else
ltl gathers { <> [] (good && moving == 0) }
#endif
