#include "pced/api/resource.h"

#include "pced/api/events/api.h"
#include "pced/api/resources/all.h"
#include "pced/te/call/operation.h"
#include "pced/te/globals/owners.h"

const struct api_resource *const api_resources[] = {
	&library_resource,
	&older_library_resource,
	&capabilities_resource,
	&entity_resource,
	&peer_resource,
	&lsp_resource,
	&link_resource,
	&status_resource,
	&network_resource,
	&network_node_resource,
	&network_link_resource,
	&node_template_resource,
	&link_template_resource,
	&topology_edit_resource,
	&tunnel_resource,
	&te_lsp_resource,
	&te_interface_resource,
	&te_global_resources[TE_ADMIN_GROUP],
	&te_global_resources[TE_SRLG],
	&te_global_resources[TE_CONSTRAINT],
	&restconf_streams_resource,
	&streams_resource,
	&subscriptions_resource,
	NULL,
};

const struct api_operation *const api_operations[] = {
	&reset_peer_operation,
	&resync_operation,
	&trigger_resync_operation,
	&reset_all_statistics_operation,
	&reset_peer_statistics_operation,
	&reset_session_statistics_operation,
	&reoptimise_operation,
	&request_delegation_operation,
	&return_delegation_operation,
	&retry_deletion_operation,
	&set_link_state_operation,
	&compute_path_operation,
	&revert_topology_operation,
	&tunnels_actions_operation,
	&tunnel_action_operation,
	&protection_operation,
	&te_path_compute_operation,
	&establish_subscription_operation,
	&modify_subscription_operation,
	&delete_subscription_operation,
	&kill_subscription_operation,
	&resync_subscription_operation,
	NULL,
};

const struct lysc_node *
api_schema(const struct exchange *exchange, const char *path)
{
	return lys_find_path(exchange->builder.context, NULL, path, false);
}

struct yang_data *
api_output(struct exchange *exchange, const struct api_operation *operation)
{
	const struct lysc_node_action *rpc =
		(const struct lysc_node_action *)api_schema(exchange, operation->path);

	return yang_new(&exchange->builder, &rpc->output.node);
}

void
api_reply_output(struct exchange *exchange, struct yang_data *output)
{
	exchange_reply_data(exchange, &(struct yang_data){ .first_child = output },
			    output ? output->schema : NULL);
}
