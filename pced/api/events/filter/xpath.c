/* Reads the part of XPath 1.0 that filter.h describes.  After a failure, nothing more is read. */
#include <ctype.h>
#include <string.h>

#include "pced/api/events/filter/filter.h"

#define DEEPEST 32

struct parser {
	struct filter *filter;
	const struct ly_ctx *context;
	const char *next;
	struct filter_step **last_step;
	unsigned depth, open_predicates;
	struct error *error;
	bool failed;
};

static const struct filter_test *read_or(struct parser *p);

static void *
fail(struct parser *p, const char *cause)
{
	if (!p->failed)
		error_set(p->error, "at character %td: %s", p->next - p->filter->text + 1, cause);
	p->failed = true;
	p->next = "";
	return NULL;
}

static void *
keep(struct parser *p, const void *object, size_t size)
{
	void *copy = arena_copy(&p->filter->arena, object, 1, size);

	return copy ? copy : fail(p, "out of memory");
}

static const char *
take_text(struct parser *p, size_t length)
{
	const char *text = arena_strndup(&p->filter->arena, p->next, length);

	p->next += length;
	return text ? text : fail(p, "out of memory");
}

static char
peek(struct parser *p)
{
	p->next += strspn(p->next, " \t\r\n");
	return *p->next;
}

static bool
take(struct parser *p, const char *token)
{
	bool is_there = peek(p) && strncmp(p->next, token, strlen(token)) == 0;

	p->next += is_there ? strlen(token) : 0;
	return is_there;
}

static void
expect(struct parser *p, const char *token, const char *complaint)
{
	if (!take(p, token))
		fail(p, complaint);
}

/* Of the name that comes next; 0 if none does. */
static size_t
name_length(struct parser *p)
{
	size_t length = 0;

	if (!isalpha((unsigned char)peek(p)) && *p->next != '_')
		return 0;
	while (isalnum((unsigned char)p->next[length]) ||
	       (p->next[length] && strchr("_-.", p->next[length])))
		length++;
	return length;
}

static bool
take_word(struct parser *p, const char *word)
{
	return name_length(p) == strlen(word) && take(p, word);
}

static bool
take_call(struct parser *p, const char *function)
{
	const char *start = p->next;

	if (take_word(p, function) && take(p, "("))
		return true;
	p->next = start;
	return false;
}

static const struct lys_module *
read_module(struct parser *p, size_t length)
{
	const struct lys_module *module;
	uint32_t index = 0;

	while ((module = ly_ctx_get_module_iter(p->context, &index))) {
		if (strncmp(module->name, p->next, length) == 0 && !module->name[length]) {
			p->next += length + 1;
			return module;
		}
	}
	return fail(p, "no module has this name; a prefix is the name of a module");
}

/* Several predicates are one, since none can ask for a position. */
static void
read_predicates(struct parser *p, struct filter_step *step)
{
	while (take(p, "[")) {
		struct filter_test both = { .kind = FILTER_AND, .left = step->predicate };

		p->open_predicates++;
		both.right = read_or(p);
		p->open_predicates--;
		expect(p, "]", "expected \"]\"");
		step->predicate = both.left ? keep(p, &both, sizeof(both)) : both.right;
	}
}

static struct filter_step *
read_step(struct parser *p)
{
	struct filter_step *step = keep(p, &(struct filter_step){ 0 }, sizeof(*step));
	size_t length = name_length(p);

	if (!step)
		return NULL;
	*p->last_step = step;
	p->last_step = &step->later;
	if (length && p->next[length] == ':' && p->next[length + 1] != ':')
		step->module = read_module(p, length);
	length = name_length(p);
	if (length)
		step->name = take_text(p, length);
	else if (!take(p, "*"))
		return fail(p, "expected a name; pced has no \"//\", \"..\", \"@\" or positions");
	if (peek(p) == '(' || peek(p) == ':')
		return fail(p,
			    "pced has no axes, and no functions but not, contains and starts-with");
	read_predicates(p, step);
	return step;
}

/* Outside predicates the context is the root, so the first slash makes no difference. */
static struct filter_step *
read_path(struct parser *p)
{
	struct filter_step *first = NULL, **last = &first;

	if (peek(p) == '/' && p->open_predicates)
		return fail(p, "within a predicate, a path must be relative");
	if (take(p, "/")) {
		if (!peek(p))
			return NULL;
	} else if (*p->next == '.' && p->next[1] != '.') {
		p->next++;
		if (!take(p, "/"))
			return NULL;
	}
	do
		*last = read_step(p);
	while (*last && (last = &(*last)->next) && take(p, "/"));
	return first;
}

static void
read_literal(struct parser *p, struct filter_test *test)
{
	char quote = peek(p), *end;
	size_t length = strspn(p->next, "-.0123456789");

	if ((quote == '\'' || quote == '"') && strchr(p->next + 1, quote)) {
		p->next++;
		test->literal = take_text(p, (size_t)(strchr(p->next, quote) - p->next));
		p->next += !p->failed;
		return;
	}
	(void)strtod(p->next, &end);
	test->is_number = length && end == p->next + length;
	test->literal = test->is_number ? take_text(p, length)
					: fail(p, "expected a number, or a text in quotes");
}

static const struct filter_test *
join(struct parser *p, enum filter_operator kind, const struct filter_test *left,
     const struct filter_test *right)
{
	struct filter_test test = { .kind = kind, .left = left, .right = right };

	return keep(p, &test, sizeof(test));
}

static const struct filter_test *
read_union(struct parser *p, const struct filter_test *paths)
{
	while (take(p, "|")) {
		struct filter_test test = { .kind = FILTER_EXISTS, .path = read_path(p) };

		paths = join(p, FILTER_UNION, paths, keep(p, &test, sizeof(test)));
	}
	return paths;
}

static const struct filter_test *
read_comparison(struct parser *p)
{
	static const char *const signs[] = { "=", "!=", "<=", "<", ">=", ">" };
	struct filter_test test = { .kind = FILTER_EXISTS, .path = read_path(p) };

	for (unsigned i = 0; i < COUNT_OF(signs); i++) {
		if (take(p, signs[i])) {
			test.kind = FILTER_EQUAL + i;
			read_literal(p, &test);
			return keep(p, &test, sizeof(test));
		}
	}
	return read_union(p, keep(p, &test, sizeof(test)));
}

static const struct filter_test *
read_arguments(struct parser *p, enum filter_operator function)
{
	struct filter_test test = { .kind = function, .path = read_path(p) };

	expect(p, ",", "expected \",\"");
	read_literal(p, &test);
	return keep(p, &test, sizeof(test));
}

static const struct filter_test *
read_operand(struct parser *p)
{
	const struct filter_test *test;

	if (take(p, "("))
		test = read_or(p);
	else if (take_call(p, "not"))
		test = join(p, FILTER_NOT, read_or(p), NULL);
	else if (take_call(p, "contains"))
		test = read_arguments(p, FILTER_CONTAINS);
	else if (take_call(p, "starts-with"))
		test = read_arguments(p, FILTER_STARTS_WITH);
	else
		return read_comparison(p);
	expect(p, ")", "expected \")\"");
	return test;
}

static const struct filter_test *
read_and(struct parser *p)
{
	const struct filter_test *test = read_operand(p);

	while (take_word(p, "and"))
		test = join(p, FILTER_AND, test, read_operand(p));
	return test;
}

static const struct filter_test *
read_or(struct parser *p)
{
	const struct filter_test *test;

	if (p->depth == DEEPEST)
		return fail(p, "it is nested too deeply");
	p->depth++;
	test = read_and(p);
	while (take_word(p, "or"))
		test = join(p, FILTER_OR, test, read_and(p));
	p->depth--;
	return test;
}

static bool
list_paths(struct filter *filter, const struct filter_test *test, struct error *error)
{
	if (test->kind == FILTER_UNION)
		return list_paths(filter, test->left, error) &&
		       list_paths(filter, test->right, error);
	if (test->kind != FILTER_EXISTS)
		return error_set(error, "a selection is a path, or several joined by \"|\"; put "
					"conditions in brackets");
	if (filter->path_count == FILTER_MOST_PATHS)
		return error_set(error, "a selection may have %d paths", FILTER_MOST_PATHS);
	filter->paths[filter->path_count++] = test->path;
	return true;
}

static bool
read_filter(struct filter *filter, const char *text, const struct ly_ctx *context,
	    struct error *error)
{
	struct parser p = { filter, context, .last_step = &filter->first_step, .error = error };

	if (strlen(text) > FILTER_MOST_BYTES)
		return error_set(error, "it may have %d bytes, as XPath", FILTER_MOST_BYTES);
	p.next = filter->text = arena_strdup(&filter->arena, text);
	if (!p.next)
		return error_no_memory(error);
	filter->test = read_or(&p);
	if (peek(&p))
		fail(&p, "expected the end");
	return !p.failed;
}

struct filter *
filter_parse(const char *text, enum filter_use use, const struct ly_ctx *context,
	     struct error *error)
{
	struct filter *filter = calloc(1, sizeof(*filter));

	if (!filter)
		error_no_memory(error);
	else if (read_filter(filter, text, context, error) && filter->test &&
		 (use == FILTER_EVENTS || list_paths(filter, filter->test, error)) &&
		 filter_check_names(filter, use, context, error))
		return filter;
	filter_free(filter);
	return NULL;
}

void
filter_free(struct filter *filter)
{
	if (filter)
		arena_free(&filter->arena);
	free(filter);
}
