import { processes } from "../../../host/platform.ts";
import { descriptors, redirect } from "../../../io/handles/descriptors.ts";
import { invocationOf } from "../../../io/processes/children.ts";
import { defineNatives } from "../../../symbols/subs.ts";
import { toInteger } from "../../../values/convert.ts";

/** Stands for `fork` and `exec`: the first three arguments are the descriptors that become the child's 0, 1 and 2. */
export default function load(): void {
  defineNatives("IPC::Open3::Spawn", {
    spawn(values) {
      const invocation = invocationOf(values.slice(3), "exec");
      for (const number of [0, 1, 2]) invocation.channels[number] = descriptors[toInteger(values[number])]?.channel;
      if (invocation.mergesErrors) invocation.channels[2] = invocation.channels[1];
      return processes.start(invocation);
    },
    become_standard(values) {
      for (const [number, channel] of values.map((value) => descriptors[toInteger(value)]?.channel).entries()) {
        const standard = descriptors[number];
        if (channel && standard) redirect(standard, channel);
      }
    },
  });
}
