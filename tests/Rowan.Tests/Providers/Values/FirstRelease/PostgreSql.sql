CREATE TYPE public.level AS ENUM (
    'low',
    'high'
);
CREATE TABLE public.sample (
    id integer NOT NULL,
    flag boolean,
    big bigint,
    weight real,
    ratio double precision,
    amount numeric,
    price numeric(10,2),
    letter character(1),
    note text,
    bytes bytea,
    key uuid,
    at timestamp without time zone,
    instant timestamp with time zone,
    day date,
    clock time without time zone,
    span interval,
    number integer,
    label public.level,
    tags text[],
    prices numeric[],
    place jsonb
);
INSERT INTO public.sample VALUES (1, true, -9223372036854775808, 0.1, 0.30000000000000004, 12345678901234567890.12, 10.50, 'ß', 'it''s \ größe', '\x00ff', '0f8fad5b-d9cb-469f-a165-70867728950e', '2024-03-01 12:00:00.50025', '2024-03-01 06:30:00.50025+00', '2024-02-29', '23:59:59.999', '-1 days -02:03:04.005', 1, 'low', '{a,"b c"}', '{1.5,2}', '{"Zip": 150, "City": "Oslo"}');
INSERT INTO public.sample VALUES (2, false, 0, 0, 0, 4, 4.00, 'a', NULL, '\x', '00000000-0000-0000-0000-000000000000', '2024-03-01 00:00:00', '2024-03-01 00:00:00+00', '0001-01-02', '00:00:00', '00:00:00', 0, 'high', '{}', '{}', NULL);
ALTER TABLE ONLY public.sample
    ADD CONSTRAINT sample_pkey PRIMARY KEY (id);
