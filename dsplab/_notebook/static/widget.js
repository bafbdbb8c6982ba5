// Types only: the part of anywidget's interface that we use.

/**
 * @template Traits, [Message=never]
 * @typedef {object} Model
 * @property {<Name extends keyof Traits>(name: Name) => Traits[Name]} get
 * @property {<Name extends keyof Traits>(name: Name, value: Traits[Name]) => void} set
 * @property {() => void} save_changes
 * @property {(content: object, callbacks?: undefined, buffers?: ArrayBuffer[]) => void} send
 * @property {((event: `change:${keyof Traits & string}`, listener: () => void) => void)
 *   & ((event: "msg:custom", listener: (message: Message, buffers?: DataView<ArrayBuffer>[]) => void) => void)} on
 */

export {};
