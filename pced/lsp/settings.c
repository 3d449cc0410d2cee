#include "pced/lsp/settings.h"

#define SECOND UINT64_C(1000)
#define MINUTE (60 * SECOND)

const struct lsp_settings lsp_default_settings = {
	.state_timeout_ms = MINUTE,
	.update_timeout_ms = 30 * SECOND,
	.first_pause_ms = SECOND,
	.longest_pause_ms = 64 * SECOND,
	/* FRR reports a path up to 3 s after it has asked for it again. */
	.adoption_delay_ms = 5 * SECOND,
	.history_per_lsp = 16,
	.history_in_all = 100000,
	.preempts = true,
	/* Without DS-TE, each priority of class type 0 is a TE class (RFC 4124 section 5.2). */
	.te_classes = { { true, 0, 0 },
			{ true, 0, 1 },
			{ true, 0, 2 },
			{ true, 0, 3 },
			{ true, 0, 4 },
			{ true, 0, 5 },
			{ true, 0, 6 },
			{ true, 0, 7 } },
	.reoptimise_every_ms = 60 * MINUTE,
	.reoptimise_after_ms = MINUTE,
	.longest_damping_ms = 30 * MINUTE,
	.reoptimise_pace_ms = 100,
	.least_gain_percent = 10,
};

bool
lsp_settings_find_class(const struct lsp_settings *settings, uint8_t class_type, uint8_t *priority)
{
	for (uint8_t i = 0; i < TED_PRIORITIES; i++) {
		const struct te_class *te_class = &settings->te_classes[i];

		if (te_class->is_used && te_class->class_type == class_type &&
		    te_class->priority == *priority) {
			*priority = i;
			return true;
		}
	}
	return false;
}
