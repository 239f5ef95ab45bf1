#define LOOK 0
#define COMPUTE 1
#define MOVE 2

byte phase[ROBOTS];
byte target[ROBOTS];
short way[ROBOTS];
byte moving;  /* robots that have decided to move */

inline leave(r) {
  count[node[r] * COLORS + light[r]]--;
  if
  :: count[node[r] * COLORS + light[r]] == 0 -> lights[node[r]] = lights[node[r]] ^ (1 << light[r])
  :: else
  fi;
  occupied = occupied - (lights[node[r]] == 0)
}

inline enter(r) {
  occupied = occupied + (lights[node[r]] == 0);
  count[node[r] * COLORS + light[r]]++;
  lights[node[r]] = lights[node[r]] | (1 << light[r])
}

inline look(r) {
  target[r] = light[r];
  decide(r);
  moving = moving + (way[r] != 0);
  phase[r] = (target[r] != light[r] || way[r] != 0 -> COMPUTE : LOOK);
  target[r] = (phase[r] == LOOK -> 0 : target[r])
}

inline compute(r) {
  leave(r); light[r] = target[r]; enter(r);
  target[r] = 0;
  phase[r] = (way[r] != 0 -> MOVE : LOOK)
}

inline hop(r) {
  leave(r); node[r] = (node[r] + N + way[r]) % N; enter(r);
  way[r] = 0;
  phase[r] = LOOK
}

#if ASYNC
active [ROBOTS] proctype robot() {
  do
  :: atomic { phase[_pid] == LOOK -> look(_pid) }
  :: d_step { phase[_pid] == COMPUTE -> compute(_pid) }
  :: d_step { phase[_pid] == MOVE -> hop(_pid); moving-- }
  od
}
#else
/* Each robot signs up for the next round, so that weak fairness activates it again and again. */
bit signed_up[ROBOTS];
byte signatures;

active [ROBOTS] proctype robot() {
  do
  :: d_step { !signed_up[_pid] -> signed_up[_pid] = 1; signatures++ }
  od
}

active proctype rounds() {
  byte i;
  do
  :: atomic {
       signatures >= QUORUM ->
       moving = 0;
       for (i : 0 .. ROBOTS - 1) {
         if :: signed_up[i] -> look(i) :: else fi
       }
       for (i : 0 .. ROBOTS - 1) {
         if :: phase[i] == COMPUTE -> compute(i) :: else fi;
         if :: phase[i] == MOVE -> hop(i) :: else fi;
         signed_up[i] = 0
       }
       signatures = 0;
       i = 0
     }
  od
}
#endif

ltl gathers { <> [] (occupied == 1 && moving == 0) }
