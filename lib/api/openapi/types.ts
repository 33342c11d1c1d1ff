import type { z } from "zod";

export type Schema = z.core.JSONSchema.JSONSchema;

export type Parameter = { name: string; in: "path" | "query"; required: boolean; description?: string; schema: Schema };

/** By media type. */
export type Content = Record<string, { schema: Schema }>;

export type Answer = { description: string; content: Content };

export type Operation = {
  operationId: string;
  summary: string;
  tags: [heading: string];
  /** Empty where no sign-in is needed. */
  security?: [];
  parameters: Parameter[];
  requestBody?: { required: true; content: Content };
  responses: Record<string, Answer | { $ref: string }>;
};

/** The part of OpenAPI 3.1 that Whocan's document uses. */
export type OpenApiDocument = {
  openapi: string;
  info: { title: string; version: string; description: string };
  servers: { url: string }[];
  tags: { name: string }[];
  security: Record<string, []>[];
  paths: Record<string, Record<string, Operation>>;
  components: {
    schemas: Record<string, Schema>;
    responses: Record<string, Answer>;
    securitySchemes: Record<string, object>;
  };
};
