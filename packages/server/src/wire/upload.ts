/** The parameter by which a client names a body that it sends, and the route to ask about it. */
export const UPLOAD = 'upload';

/** The bytes that have been read of a body, or `null` if no request of that name is under way. */
export type Received = number | null;
