/* The setters of struct setting, by the type of the member. */
#ifndef PCED_CONFIG_VALUES_H
#define PCED_CONFIG_VALUES_H

const char *set_switch(void *flag, const char *text);
const char *set_name(void *name, const char *text);
const char *set_byte(void *number, const char *text);
const char *set_percent(void *byte, const char *text);
const char *set_u32(void *number, const char *text);
const char *set_time(void *milliseconds, const char *text);
const char *set_positive_time(void *milliseconds, const char *text);
const char *set_log_level(void *level, const char *text);
const char *set_te_revision(void *is_draft_29, const char *text);
const char *set_http(void *endpoint, const char *text);
const char *set_threads(void *count, const char *text);

/* These get the options as a whole. */
const char *set_dead_timer(void *whole, const char *text);
const char *add_topology(void *whole, const char *text);
const char *add_listener(void *whole, const char *text);
const char *add_allowed(void *whole, const char *text);
const char *add_dialect(void *whole, const char *text);
const char *add_te_class(void *whole, const char *text);
const char *check_role(void *options, const char *text);
const char *refuse_setting(void *options, const char *text);

#define HTTP_PORT 8189
#define MAX_THREADS 256

#endif
