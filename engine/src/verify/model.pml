#define LOOK 0
#define COMPUTE 1
#define MOVE 2

byte phase[ROBOTS];
byte target[ROBOTS];
short way[ROBOTS];
byte moving;  /* robots that have decided to move */
byte action;  /* of the first rule that matches: 1 + 4 * color + move, or 0 if none does yet */
byte ways;    /* how it matches: 1 as written, 2 mirrored, 3 both */
hidden byte view[2 * PHI + 1];
hidden int j, k;

inline see(r) {
  for (k : 0 .. 2 * PHI) {
    view[k] = 0;
    for (j : 0 .. ROBOTS - 1) {
      if
      :: node[j] == (node[r] + k + PHI * (N - 1)) % N -> view[k] = view[k] | (1 << light[j])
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
    moving = moving + (way[r] != 0);
    phase[r] = (target[r] != light[r] || way[r] != 0 -> COMPUTE : LOOK);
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
  node[r] = (node[r] + N + way[r]) % N;
  way[r] = 0;
  phase[r] = LOOK;
  together = 1;
  for (j : 1 .. ROBOTS - 1) { together = together && node[j] == node[0] }
  skip
}

#if ASYNC
#define ME _pid
active [ROBOTS] proctype robot() {
  do
  :: d_step { phase[ME] == COMPUTE -> compute(ME) }
  :: d_step { phase[ME] == MOVE -> hop(ME); moving-- }
  :: atomic { phase[ME] == LOOK ->
#else
/* Each robot signs up for the next round, so that weak fairness activates it again and again. */
bit signed_up[ROBOTS];
byte signatures;

active [ROBOTS] proctype robot() {
  do
  :: d_step { !signed_up[_pid] -> signed_up[_pid] = 1; signatures++ }
  od
}

#define ME i
active proctype rounds() {
  byte i;
  do
  :: atomic { signatures >= QUORUM ->
       moving = 0;
       for (i : 0 .. ROBOTS - 1) {
         if
         :: !signed_up[i]
         :: else ->
#endif

/* The rules, in order. They stand here in full, because Spin limits the length of an inline. */
RULES
decide(ME)

#if !ASYNC
         fi
       }
       for (i : 0 .. ROBOTS - 1) {
         d_step {
           if :: phase[i] == COMPUTE -> compute(i) :: else fi;
           if :: phase[i] == MOVE -> hop(i) :: else fi;
           signed_up[i] = 0
         }
       }
       signatures = 0;
       i = 0
#endif
     }
  od
}

ltl gathers { <> [] (together && moving == 0) }
