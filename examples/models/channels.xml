<?xml version="1.0" encoding="utf-8"?>
<nta>
<declaration>// Channels over the letters a, b and c, for timon check --channel.
broadcast chan a, b, c;</declaration>
<template><name>Lossy</name>
<declaration>// At most k events are lost in any time shorter than span.
const int k = 2;
const int span = 100;
clock age[k];      // Of the last k losses, which take turns.
int[0,k-1] turn = 0;
bool full = false; // There have been k losses.</declaration>
<location id="on"><name>on</name></location>
<init ref="on"/>
<transition><source ref="on"/><target ref="on"/><label kind="synchronisation">a</label></transition>
<transition><source ref="on"/><target ref="on"/><label kind="synchronisation">b</label></transition>
<transition><source ref="on"/><target ref="on"/><label kind="synchronisation">c</label></transition>
<transition><source ref="on"/><target ref="on"/><label kind="guard">!full || age[turn] &gt;= span</label><label kind="synchronisation">a?</label><label kind="assignment">age[turn] = 0, full = full || turn == k - 1, turn = (turn + 1) % k</label></transition>
<transition><source ref="on"/><target ref="on"/><label kind="guard">!full || age[turn] &gt;= span</label><label kind="synchronisation">b?</label><label kind="assignment">age[turn] = 0, full = full || turn == k - 1, turn = (turn + 1) % k</label></transition>
<transition><source ref="on"/><target ref="on"/><label kind="guard">!full || age[turn] &gt;= span</label><label kind="synchronisation">c?</label><label kind="assignment">age[turn] = 0, full = full || turn == k - 1, turn = (turn + 1) % k</label></transition>
</template>
<template><name>Duplicating</name>
<declaration>// An event may be logged again, at most delay after it happened and before the next one.
const int delay = 2;
clock age;</declaration>
<location id="quiet"><name>quiet</name></location>
<location id="after_a"><name>after_a</name></location>
<location id="after_b"><name>after_b</name></location>
<location id="after_c"><name>after_c</name></location>
<init ref="quiet"/>
<transition><source ref="quiet"/><target ref="after_a"/><label kind="synchronisation">a</label><label kind="assignment">age = 0</label></transition>
<transition><source ref="quiet"/><target ref="after_b"/><label kind="synchronisation">b</label><label kind="assignment">age = 0</label></transition>
<transition><source ref="quiet"/><target ref="after_c"/><label kind="synchronisation">c</label><label kind="assignment">age = 0</label></transition>
<transition><source ref="after_a"/><target ref="after_a"/><label kind="synchronisation">a</label><label kind="assignment">age = 0</label></transition>
<transition><source ref="after_a"/><target ref="after_b"/><label kind="synchronisation">b</label><label kind="assignment">age = 0</label></transition>
<transition><source ref="after_a"/><target ref="after_c"/><label kind="synchronisation">c</label><label kind="assignment">age = 0</label></transition>
<transition><source ref="after_b"/><target ref="after_a"/><label kind="synchronisation">a</label><label kind="assignment">age = 0</label></transition>
<transition><source ref="after_b"/><target ref="after_b"/><label kind="synchronisation">b</label><label kind="assignment">age = 0</label></transition>
<transition><source ref="after_b"/><target ref="after_c"/><label kind="synchronisation">c</label><label kind="assignment">age = 0</label></transition>
<transition><source ref="after_c"/><target ref="after_a"/><label kind="synchronisation">a</label><label kind="assignment">age = 0</label></transition>
<transition><source ref="after_c"/><target ref="after_b"/><label kind="synchronisation">b</label><label kind="assignment">age = 0</label></transition>
<transition><source ref="after_c"/><target ref="after_c"/><label kind="synchronisation">c</label><label kind="assignment">age = 0</label></transition>
<transition><source ref="after_a"/><target ref="after_a"/><label kind="guard">age &lt;= delay</label><label kind="synchronisation">a!</label></transition>
<transition><source ref="after_b"/><target ref="after_b"/><label kind="guard">age &lt;= delay</label><label kind="synchronisation">b!</label></transition>
<transition><source ref="after_c"/><target ref="after_c"/><label kind="guard">age &lt;= delay</label><label kind="synchronisation">c!</label></transition>
</template>
<template><name>Swapping</name>
<declaration>// Two neighbours that are at most gap apart may be logged each with the other's stamp.
const int gap = 5;
clock age;</declaration>
<location id="ready"><name>ready</name></location>
<location id="held_a"><name>held_a</name></location>
<location id="due_a"><name>due_a</name></location>
<location id="b_for_a"><name>b_for_a</name></location>
<location id="c_for_a"><name>c_for_a</name></location>
<location id="held_b"><name>held_b</name></location>
<location id="due_b"><name>due_b</name></location>
<location id="a_for_b"><name>a_for_b</name></location>
<location id="c_for_b"><name>c_for_b</name></location>
<location id="held_c"><name>held_c</name></location>
<location id="due_c"><name>due_c</name></location>
<location id="a_for_c"><name>a_for_c</name></location>
<location id="b_for_c"><name>b_for_c</name></location>
<init ref="ready"/>
<transition><source ref="ready"/><target ref="ready"/><label kind="synchronisation">a</label></transition>
<transition><source ref="ready"/><target ref="ready"/><label kind="synchronisation">b</label></transition>
<transition><source ref="ready"/><target ref="ready"/><label kind="synchronisation">c</label></transition>
<transition><source ref="ready"/><target ref="held_a"/><label kind="synchronisation">a?</label><label kind="assignment">age = 0</label></transition>
<transition><source ref="due_a"/><target ref="ready"/><label kind="guard">age == 0</label><label kind="synchronisation">a!</label></transition>
<transition><source ref="held_a"/><target ref="b_for_a"/><label kind="guard">age == 0</label><label kind="synchronisation">b!</label></transition>
<transition><source ref="b_for_a"/><target ref="due_a"/><label kind="guard">age &lt;= gap</label><label kind="synchronisation">b?</label><label kind="assignment">age = 0</label></transition>
<transition><source ref="held_a"/><target ref="c_for_a"/><label kind="guard">age == 0</label><label kind="synchronisation">c!</label></transition>
<transition><source ref="c_for_a"/><target ref="due_a"/><label kind="guard">age &lt;= gap</label><label kind="synchronisation">c?</label><label kind="assignment">age = 0</label></transition>
<transition><source ref="ready"/><target ref="held_b"/><label kind="synchronisation">b?</label><label kind="assignment">age = 0</label></transition>
<transition><source ref="due_b"/><target ref="ready"/><label kind="guard">age == 0</label><label kind="synchronisation">b!</label></transition>
<transition><source ref="held_b"/><target ref="a_for_b"/><label kind="guard">age == 0</label><label kind="synchronisation">a!</label></transition>
<transition><source ref="a_for_b"/><target ref="due_b"/><label kind="guard">age &lt;= gap</label><label kind="synchronisation">a?</label><label kind="assignment">age = 0</label></transition>
<transition><source ref="held_b"/><target ref="c_for_b"/><label kind="guard">age == 0</label><label kind="synchronisation">c!</label></transition>
<transition><source ref="c_for_b"/><target ref="due_b"/><label kind="guard">age &lt;= gap</label><label kind="synchronisation">c?</label><label kind="assignment">age = 0</label></transition>
<transition><source ref="ready"/><target ref="held_c"/><label kind="synchronisation">c?</label><label kind="assignment">age = 0</label></transition>
<transition><source ref="due_c"/><target ref="ready"/><label kind="guard">age == 0</label><label kind="synchronisation">c!</label></transition>
<transition><source ref="held_c"/><target ref="a_for_c"/><label kind="guard">age == 0</label><label kind="synchronisation">a!</label></transition>
<transition><source ref="a_for_c"/><target ref="due_c"/><label kind="guard">age &lt;= gap</label><label kind="synchronisation">a?</label><label kind="assignment">age = 0</label></transition>
<transition><source ref="held_c"/><target ref="b_for_c"/><label kind="guard">age == 0</label><label kind="synchronisation">b!</label></transition>
<transition><source ref="b_for_c"/><target ref="due_c"/><label kind="guard">age &lt;= gap</label><label kind="synchronisation">b?</label><label kind="assignment">age = 0</label></transition>
</template>
<system>system Lossy, Duplicating, Swapping;</system>
</nta>
