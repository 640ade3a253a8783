// The robot's end of the lab link, for three joints that are unit inertias. Start from this.
//   cc -O2 example_robot.c -o example_robot
//   ./example_robot shm my_arm     or     ./example_robot udp 9870
#include <arpa/inet.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/futex.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#define N 3
#define DESCRIPTION "joint elbow\njoint pan\njoint shoulder\nsensor temperature 1\n"
#define PERIOD_NS 1000000
enum { NONE, OFF, TORQUE, POSITION, VELOCITY };
enum { HELLO = 1, DESCRIBE, STATE, COMMAND };

typedef struct { double ended_session, fault, q[N], qd[N], tau[N], temperature; } State;
typedef struct { double session, timeout, safe, mode[N], q[N], qd[N], tau[N], kp[N], kd[N]; } Command;
typedef struct { uint32_t sequence, reserved; int64_t time; } Slot;
typedef struct { char magic[4]; uint16_t version, kind; uint32_t layout, sequence; int64_t time; } Head;
typedef struct {
  char magic[4];
  uint32_t version, description_bytes, reserved;
  char description[(sizeof DESCRIPTION + 7) / 8 * 8];
  Slot state_slot;
  State state;
  Slot command_slot;
  Command command;
} File;

static State state = {.temperature = 21};
static Command command;
static int64_t deadline = INT64_MAX;

static int64_t now(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return t.tv_sec * 1000000000LL + t.tv_nsec;
}

static void obey(const Command* next, int64_t time) {
  int64_t expiry = time + (int64_t)(next->timeout * 1e9);
  if (!next->safe && (next->session == state.ended_session || now() > expiry)) return;
  command = *next;
  deadline = next->safe ? INT64_MAX : expiry;
  if (next->safe) state.ended_session = next->session;
}

// Replace this with reading your sensors and driving your motors.
static void move(void) {
  if (now() > deadline) {  // the watchdog
    state.ended_session = command.session;
    memset(&command, 0, sizeof command);
    deadline = INT64_MAX;
  }
  for (int j = 0; j < N; ++j) {
    double kp = command.kp[j], kd = command.kd[j];
    if (command.mode[j] != TORQUE && kp == 0 && kd == 0)  // our own gains; NONE brakes
      kp = command.mode[j] == POSITION ? 900 : 0, kd = 60;
    state.tau[j] = command.tau[j] + kp * (command.q[j] - state.q[j]) + kd * (command.qd[j] - state.qd[j]);
    if (command.mode[j] == OFF) state.tau[j] = 0;
    state.qd[j] += state.tau[j] * PERIOD_NS / 1e9;
    state.q[j] += state.qd[j] * PERIOD_NS / 1e9;
  }
}

static File* open_file(const char* name) {
  shm_unlink(name);  // never truncate a file that a controller may have mapped
  int fd = shm_open(name, O_RDWR | O_CREAT | O_EXCL, 0600);
  if (fd < 0 || ftruncate(fd, sizeof(File))) perror(name), exit(1);
  File* file = mmap(0, sizeof(File), PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
  *file = (File){.version = 1, .description_bytes = sizeof file->description, .description = DESCRIPTION};
  __sync_synchronize();
  memcpy(file->magic, "TWLK", 4);
  return file;
}

static void exchange_memory(File* file) {
  static uint32_t seen;
  __sync_fetch_and_add(&file->state_slot.sequence, 1);
  file->state_slot.time = now();
  file->state = state;
  __sync_fetch_and_add(&file->state_slot.sequence, 1);
  syscall(SYS_futex, &file->state_slot.sequence, FUTEX_WAKE, INT_MAX, 0, 0, 0);  // for `pace`

  uint32_t before = __sync_fetch_and_add(&file->command_slot.sequence, 0);
  int64_t time = file->command_slot.time;
  Command next = file->command;
  if (before % 2 || before == seen || before != __sync_fetch_and_add(&file->command_slot.sequence, 0)) return;
  seen = before;
  obey(&next, time);
}

static uint32_t crc32(const void* data, size_t size) {
  uint32_t crc = ~0u;
  for (const uint8_t* byte = data; size--; ++byte) {
    crc ^= *byte;
    for (int bit = 0; bit < 8; ++bit) crc = crc >> 1 ^ (crc & 1 ? 0xEDB88320 : 0);
  }
  return ~crc;
}

static struct sockaddr_in peer;

static void send_packet(int link, int kind, const void* body, size_t size) {
  static uint32_t sequence;
  char packet[sizeof(Head) + sizeof(State) + sizeof DESCRIPTION + 4];
  Head head = {{'T', 'W', 'L', 'K'}, 1, kind, crc32(DESCRIPTION, strlen(DESCRIPTION)), ++sequence, now()};
  memcpy(packet, &head, sizeof head);
  memcpy(packet + sizeof head, body, size);
  uint32_t crc = crc32(packet, size += sizeof head);
  memcpy(packet + size, &crc, 4);
  sendto(link, packet, size + 4, 0, (struct sockaddr*)&peer, sizeof peer);
}

static void exchange_packets(int link) {
  static uint32_t newest;
  struct { Head head; Command body; char rest[8]; } in;
  struct sockaddr_in from;
  socklen_t length = sizeof from;
  ssize_t size;
  while ((size = recvfrom(link, &in, sizeof in, MSG_DONTWAIT, (struct sockaddr*)&from, &length)) >= 0) {
    if (size < (ssize_t)sizeof(Head) + 4) continue;
    uint32_t crc = crc32(&in, size -= 4);
    if (memcmp((char*)&in + size, &crc, 4) || memcmp(in.head.magic, "TWLK", 4) || in.head.version != 1) continue;
    if (deadline != INT64_MAX && memcmp(&from, &peer, sizeof from)) continue;  // one controller
    if (in.head.kind == HELLO) {
      peer = from;
      send_packet(link, DESCRIBE, DESCRIPTION, strlen(DESCRIPTION));
    } else if (in.head.kind == COMMAND && size == sizeof(Head) + sizeof(Command) &&
               in.head.layout == crc32(DESCRIPTION, strlen(DESCRIPTION)) &&
               (in.body.session != command.session || (int32_t)(in.head.sequence - newest) > 0)) {
      newest = in.head.sequence;
      obey(&in.body, in.head.time);
    }
  }
  if (peer.sin_port) send_packet(link, STATE, &state, sizeof state);
}

int main(int count, char** words) {
  if (count != 3) return fputs("usage: example_robot shm NAME | udp PORT\n", stderr), 2;
  File* file = strcmp(words[1], "shm") ? NULL : open_file(words[2]);
  int link = socket(AF_INET, SOCK_DGRAM, 0);
  struct sockaddr_in own = {.sin_family = AF_INET, .sin_port = htons(atoi(words[2]))};
  own.sin_addr.s_addr = htonl(INADDR_LOOPBACK);  // on a robot, its wired interface
  if (!file && bind(link, (struct sockaddr*)&own, sizeof own)) return perror("bind"), 1;
  for (int64_t next = now();; next += PERIOD_NS) {
    struct timespec time = {next / 1000000000, next % 1000000000};
    clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &time, NULL);
    move();
    file ? exchange_memory(file) : exchange_packets(link);
  }
}
