/* Flooding in plain C, on the wire that docs/wire.md describes. It gives the digest of the built-in `flooding`.
 *
 *     cc -O2 -o flood flood.c
 *     wsnemu run --command ./flood
 *
 * It parses only what it needs, and relies on wsnemu's lines having no spaces between their values. */
#define _POSIX_C_SOURCE 200809L
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char DESCRIPTION[] =
    "{\"wire\":1,\"name\":\"flood-c\",\"description\":\"Every sensor transmits each broadcast once.\","
    "\"settings\":[{\"name\":\"jitter\",\"type\":\"duration\",\"default\":0,\"min\":0,"
    "\"description\":\"A sensor waits a random time of up to this before it repeats a broadcast.\"}],"
    "\"frames\":[{\"name\":\"data\",\"fields\":[{\"name\":\"broadcast\",\"type\":\"broadcast\"}]}]}";

/* An array that grows, with new items zeroed. */
typedef struct {
    char *items;
    size_t bytes;
} Array;

static Array seen_by_sensor; /* For each sensor, an Array with a char for each broadcast. */
static Array round_frames;   /* For each frame of the round, its broadcast as a long long. */
static long long seed, jitter;
static const char *separator;

static void *item(Array *array, size_t index, size_t size) {
    size_t needed = (index + 1) * size;
    if (needed > array->bytes) {
        array->items = realloc(array->items, 2 * needed);
        if (!array->items) abort();
        memset(array->items + array->bytes, 0, 2 * needed - array->bytes);
        array->bytes = 2 * needed;
    }
    return array->items + index * size;
}

static uint64_t combine(uint64_t hash, uint64_t value) {
    uint64_t x = (hash + 0x9E3779B97F4A7C15) ^ (value * 0x9E3779B97F4A7C15);
    x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9;
    x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
    return x ^ (x >> 31);
}

static double random_jitter(long long sensor, long long number) {
    uint64_t hash = 0;
    for (const char *c = "protocol/jitter"; *c; c++) hash = combine(hash, (uint64_t)*c);
    hash = combine(combine(combine(hash, (uint64_t)seed), (uint64_t)sensor), (uint64_t)number);
    return (double)(hash >> 11) / 9007199254740992.0;
}

/* Returns the end of the list or object that begins at `json`. No text that this protocol gets holds a bracket. */
static const char *skip(const char *json) {
    int depth = 0;
    do {
        depth += (*json == '[' || *json == '{') - (*json == ']' || *json == '}');
        json++;
    } while (depth > 0);
    return json;
}

static const char *after(const char *json, const char *key) { return strstr(json, key) + strlen(key); }

/* The number at that place in a list whose earlier items are no lists. */
static long long number_at(const char *list, int place) {
    while (place-- > 0) list = strchr(list, ',') + 1;
    return atoll(list);
}

static int is(const char *event, const char *type) { return strncmp(event + 2, type, strlen(type)) == 0; }

static void begin_action(const char *name, long long sensor) {
    printf("%s[\"%s\",%lld,", separator, name, sensor);
    separator = ",";
}

static void transmit(long long sensor, long long broadcast) {
    begin_action("transmit", sensor);
    printf("[\"data\",%lld]]", broadcast);
}

static int is_new(Array *seen, long long broadcast) {
    char *flag = item(seen, (size_t)broadcast, 1);
    return *flag ? 0 : (*flag = 1);
}

static void handle(const char *event) {
    long long sensor = number_at(event, 1);
    Array *seen = item(&seen_by_sensor, (size_t)sensor, sizeof(Array));
    if (is(event, "boot\"")) {
        free(seen->items);
        *seen = (Array){0};
    } else if (is(event, "originate\"")) {
        is_new(seen, number_at(event, 4));
        transmit(sensor, number_at(event, 4));
    } else if (is(event, "timer\"")) {
        transmit(sensor, number_at(event, 4));
    } else if (is(event, "frame\"")) {
        long long broadcast = *(long long *)item(&round_frames, (size_t)number_at(event, 5), sizeof broadcast);
        if (!is_new(seen, broadcast)) return;
        begin_action("deliver", sensor);
        printf("%lld]", broadcast);
        if (jitter > 0) {
            begin_action("set_timer", sensor);
            printf("%lld,%lld]", broadcast, (long long)(random_jitter(sensor, broadcast) * (double)jitter));
        } else {
            transmit(sensor, broadcast);
        }
    }
}

static void answer_round(const char *line) {
    const char *events = after(line, "\"events\":");
    size_t count = 0;
    for (const char *frame = after(skip(events), "\"frames\":["); *frame == '['; frame += *frame == ',') {
        *(long long *)item(&round_frames, count++, sizeof(long long)) = number_at(frame, 1);
        frame = skip(frame);
    }

    printf("{\"round\":%lld,\"actions\":[", atoll(after(line, "\"round\":")));
    separator = "";
    for (const char *event = events + 1; *event == '['; event += *event == ',') {
        handle(event);
        event = skip(event);
    }
    puts("]}");
    fflush(stdout);
}

int main(void) {
    char *line = NULL;
    size_t capacity = 0;
    signal(SIGINT, SIG_IGN);
    puts(DESCRIPTION);
    fflush(stdout);
    if (getline(&line, &capacity, stdin) < 0) return 0;
    seed = atoll(after(line, "\"seed\":"));
    jitter = atoll(after(line, "\"jitter\":"));
    while (getline(&line, &capacity, stdin) > 0) answer_round(line);
    return 0;
}
