#include "hosts/flow_judge.h"

static bool has_claims(const flow_judge *judge) {
    return judge->typed_xoffs > 0 || judge->typed_xons > 0;
}

/* A firmware may keep keys for as long as it holds the host. */
static void expire_claims(flow_judge *judge, ticks time) {
    if (!judge->held && time > judge->claims_until) {
        judge->typed_xoffs = judge->typed_xons = 0;
        judge->host_has_key = judge->awaits_kept_keys = false;
    }
}

void flow_key_taken(flow_judge *judge, uint8_t code, ticks time) {
    if (code == CODE_XOFF || code == CODE_XON) {
        expire_claims(judge, time);
        judge->typed_xoffs += code == CODE_XOFF;
        judge->typed_xons += code == CODE_XON;
        judge->claims_until = time + judge->patience;
    }
}

void flow_keys_delayed(flow_judge *judge, ticks time) {
    judge->claims_until = time + judge->patience;
}

/* With the line stopped until the kept keys are out, no new XOFF can be taken for one of them. */
static void release(flow_judge *judge, ticks time) {
    judge->held = false;
    judge->last_xoff_was_typed = false;
    judge->awaits_kept_keys = has_claims(judge);
    judge->claims_until = time + judge->patience;
    judge->doubt_until = judge->awaits_kept_keys ? judge->claims_until : 0;
}

static void claim_met(flow_judge *judge) {
    if (judge->awaits_kept_keys && !has_claims(judge)) {
        judge->awaits_kept_keys = false;
        judge->doubt_until = 0;
    }
}

static bool judge_xoff(flow_judge *judge, bool receiving, ticks time) {
    judge->last_xoff_was_typed = judge->typed_xoffs > 0;
    if (!judge->last_xoff_was_typed) {
        judge->held_since = judge->held ? judge->held_since : time;
        judge->held = true;
        return true;
    }
    judge->typed_xoffs--;
    if (receiving && !judge->held && !judge->awaits_kept_keys) {
        judge->doubt_until = time + judge->patience;
    }
    claim_met(judge);
    bool repeated = judge->host_has_key;
    judge->host_has_key = false;
    return repeated;
}

static bool judge_xon(flow_judge *judge, ticks time) {
    if (!judge->held && judge->typed_xons > 0) {
        judge->typed_xons--;
        judge->doubt_until = judge->awaits_kept_keys ? judge->doubt_until : 0;
        claim_met(judge);
        return false;
    }
    if (!judge->held && judge->last_xoff_was_typed) {
        /* So that XOFF was the firmware's after all, and the key's is still to come. */
        judge->typed_xoffs++;
        judge->host_has_key = true;
    }
    release(judge, time);
    return true;
}

bool flow_code_sent(flow_judge *judge, uint8_t code, bool receiving, ticks time) {
    expire_claims(judge, time);
    if (code == CODE_XOFF) {
        return judge_xoff(judge, receiving, time);
    }
    if (code == CODE_XON) {
        return judge_xon(judge, time);
    }
    flow_keys_delayed(judge, time); /* behind this character, which is long at a low speed */
    return false;
}
