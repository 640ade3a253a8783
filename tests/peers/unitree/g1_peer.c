/* A G1 that stands still, on Cyclone DDS 0.10.2 and on loopback. It shares no code with the driver.
 *
 *   g1_peer --types   prints each type's name and XTypes information, in hexadecimal
 *   g1_peer DOMAIN    sends a state every 2 ms, until its standard input ends
 *
 * A line of input is "FIELD INDEX VALUE": see `set`. No state leaves until `allowance` is set.
 * A line of output is a command: the states sent since the last input, the sender's time in
 * seconds, 1 if its CRC is right, mode_pr, mode_machine, and each motor's mode, q, dq, tau, kp, kd.
 */
#include <dds/dds.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "unitree_hg.h"

typedef unitree_hg_msg_dds__LowCmd_ Command;
typedef unitree_hg_msg_dds__LowState_ State;
enum { SLOTS = 35, PERIOD = 2000000, MILLISECOND = 1000000 };

static const char LOOPBACK[] =
    "<General><Interfaces><NetworkInterface name='lo'/></Interfaces>"
    "<AllowMulticast>false</AllowMulticast></General>"
    "<Discovery><ParticipantIndex>auto</ParticipantIndex>"
    "<MaxAutoParticipantIndex>32</MaxAutoParticipantIndex>"
    "<Peers><Peer address='127.0.0.1'/></Peers></Discovery>";

static State state = {.mode_machine = 5, .imu_state = {{1, 0, 0, 0}, {0}, {0, 0, 9.81f}}};
static long allowance, states_since_input, is_rival;

/* Over all but the last word of a struct, a bit at a time. */
static uint32_t crc_of(const void *frame, size_t size) {
  uint32_t remainder = 0xFFFFFFFF, word;
  for (size_t at = 0; at + sizeof word < size; at += sizeof word) {
    memcpy(&word, (const char *)frame + at, sizeof word);
    remainder ^= word;
    for (int bit = 0; bit < 32; bit++)
      remainder = (remainder << 1) ^ (remainder >> 31 ? 0x04C11DB7 : 0);
  }
  return remainder;
}

static dds_entity_t made(dds_entity_t entity) {
  if (entity < 0) {
    fprintf(stderr, "g1_peer: %s\n", dds_strretcode(entity));
    exit(1);
  }
  return entity;
}

static int64_t now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1000000000LL + time.tv_nsec;
}

static void print_type(const dds_topic_descriptor_t *type) {
  printf("%s ", type->m_typename);
  for (uint32_t i = 0; i < type->type_information.sz; i++)
    printf("%02x", type->type_information.data[i]);
  puts("");
}

static void set(const char *field, unsigned index, double value) {
  float stick = value;
  uint16_t buttons = (long)value;
  if (!strcmp(field, "allowance")) allowance = value; /* states left to send; -1 for no end */
  else if (!strcmp(field, "rival")) is_rival = value; /* it then publishes commands too */
  else if (!strcmp(field, "mode_machine")) state.mode_machine = value;
  else if (!strcmp(field, "mode_pr")) state.mode_pr = value;
  else if (!strcmp(field, "quaternion")) state.imu_state.quaternion[index % 4] = value;
  else if (!strcmp(field, "q")) state.motor_state[index].q = value;
  else if (!strcmp(field, "casing")) state.motor_state[index].temperature[0] = value;
  else if (!strcmp(field, "winding")) state.motor_state[index].temperature[1] = value;
  else if (!strcmp(field, "motorstate")) state.motor_state[index].motorstate = value;
  else if (!strcmp(field, "remote_byte")) state.wireless_remote[index] = value;
  else if (!strcmp(field, "buttons")) memcpy(state.wireless_remote + 2, &buttons, sizeof buttons);
  else if (!strcmp(field, "stick")) memcpy(state.wireless_remote + index, &stick, sizeof stick);
  else made(DDS_RETCODE_BAD_PARAMETER);
}

/* False once the input has ended. */
static bool obey_input(void) {
  char line[100], field[20];
  unsigned index;
  double value;
  while (poll(&(struct pollfd){.fd = 0, .events = POLLIN}, 1, 0) > 0) {
    if (!fgets(line, sizeof line, stdin)) return false;
    if (sscanf(line, "%19s %u %lf", field, &index, &value) != 3 || index >= SLOTS)
      made(DDS_RETCODE_BAD_PARAMETER);
    set(field, index, value);
    states_since_input = 0;
  }
  return true;
}

static void print_commands(dds_entity_t reader) {
  static Command command; /* static, so that its padding is zero */
  void *place = &command;
  dds_sample_info_t info;
  while (made(dds_take(reader, &place, &info, 1, 1))) {
    if (!info.valid_data) continue;
    printf("%ld %.6f %d %d %d", states_since_input, info.source_timestamp / 1e9,
           command.crc == crc_of(&command, sizeof command), command.mode_pr, command.mode_machine);
    for (int i = 0; i < SLOTS; i++) {
      const unitree_hg_msg_dds__MotorCmd_ *motor = command.motor_cmd + i;
      printf(" %d %g %g %g %g %g", motor->mode, motor->q, motor->dq, motor->tau, motor->kp, motor->kd);
    }
    puts("");
  }
  fflush(stdout);
}

int main(int count, char **arguments) {
  const dds_topic_descriptor_t *command_type = &unitree_hg_msg_dds__LowCmd__desc;
  const dds_topic_descriptor_t *state_type = &unitree_hg_msg_dds__LowState__desc;
  if (count != 2) {
    fputs("usage: g1_peer DOMAIN | --types\n", stderr);
    return 2;
  }
  if (!strcmp(arguments[1], "--types")) {
    print_type(command_type);
    print_type(state_type);
    return 0;
  }
  setvbuf(stdin, NULL, _IONBF, 0); /* or poll would miss the lines in its buffer */
  dds_entity_t domain = made(dds_create_domain(atoi(arguments[1]), LOOPBACK));
  dds_entity_t self = made(dds_create_participant(atoi(arguments[1]), NULL, NULL));
  dds_entity_t commands = made(dds_create_topic(self, command_type, "rt/lowcmd", NULL, NULL));
  dds_entity_t states = made(dds_create_topic(self, state_type, "rt/lowstate", NULL, NULL));
  dds_qos_t *qos = dds_create_qos();
  dds_qset_history(qos, DDS_HISTORY_KEEP_LAST, 1000); /* to count them all */
  dds_qset_ignorelocal(qos, DDS_IGNORELOCAL_PARTICIPANT);
  dds_entity_t reader = made(dds_create_reader(self, commands, qos, NULL));
  dds_delete_qos(qos);
  dds_entity_t writer = made(dds_create_writer(self, states, NULL, NULL));
  dds_entity_t rival = made(dds_create_writer(self, commands, NULL, NULL));

  for (int64_t due = now(); obey_input(); print_commands(reader)) {
    if (allowance) {
      allowance -= allowance > 0;
      states_since_input++;
      state.tick = now() / MILLISECOND;
      state.crc = crc_of(&state, sizeof state);
      made(dds_write(writer, &state));
    }
    /* A robot's clock need not agree with ours, so this one's is an hour behind. */
    if (is_rival) made(dds_write_ts(rival, &(Command){0}, dds_time() - DDS_SECS(3600)));
    due = due + PERIOD > now() ? due + PERIOD : now() + PERIOD;
    dds_sleepfor(due - now());
  }
  print_commands(reader);
  return dds_delete(domain) < 0;
}
