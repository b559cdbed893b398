<?xml version="1.0" encoding="UTF-8"?>
<MDTO xmlns="https://www.nationaalarchief.nl/mdto" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
	xsi:schemaLocation="https://www.nationaalarchief.nl/mdto https://www.nationaalarchief.nl/mdto/MDTO-XML1.0.1.xsd">
	<informatieobject>
		<identificatie>
			<identificatieKenmerk>Z-2024-0051</identificatieKenmerk>
			<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
		</identificatie>
		<naam>Handhaving steiger zonder vergunning, Veerdam 3</naam>
		<aggregatieniveau>
			<begripLabel>Dossier</begripLabel>
			<begripBegrippenlijst>
				<verwijzingNaam>Begrippenlijst Aggregatieniveaus MDTO</verwijzingNaam>
			</begripBegrippenlijst>
		</aggregatieniveau>
		<event>
			<eventType>
				<begripLabel>Creatie</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippenlijst Eventtypen MDTO</verwijzingNaam>
				</begripBegrippenlijst>
			</eventType>
			<eventTijd>08-01-2024</eventTijd>
			<eventVerantwoordelijkeActor>
				<verwijzingNaam>Team Toezicht</verwijzingNaam>
			</eventVerantwoordelijkeActor>
		</event>
		<waardering>
			<begripLabel>Tijdelijk te bewaren</begripLabel>
			<begripCode>V</begripCode>
			<begripBegrippenlijst>
				<verwijzingNaam>Begrippenlijst Waarderingen MDTO</verwijzingNaam>
			</begripBegrippenlijst>
		</waardering>
		<bewaartermijn>
			<termijnTriggerStartLooptijd>
				<begripLabel>Afhandeling van de zaak</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippen gemeente Zuiderwaard</verwijzingNaam>
				</begripBegrippenlijst>
			</termijnTriggerStartLooptijd>
			<termijnStartdatumLooptijd>2024-02-29</termijnStartdatumLooptijd>
			<termijnLooptijd>P5Y</termijnLooptijd>
			<termijnEinddatum>2031-02-28</termijnEinddatum>
		</bewaartermijn>
		<isOnderdeelVan>
			<verwijzingNaam>Handhaving</verwijzingNaam>
			<verwijzingIdentificatie>
				<identificatieKenmerk>S-4</identificatieKenmerk>
				<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
			</verwijzingIdentificatie>
		</isOnderdeelVan>
		<bevatOnderdeel>
			<verwijzingNaam>Waarschuwingsbrief Veerdam 3</verwijzingNaam>
			<verwijzingIdentificatie>
				<identificatieKenmerk>D-2024-0102</identificatieKenmerk>
				<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
			</verwijzingIdentificatie>
		</bevatOnderdeel>
		<archiefvormer>
			<verwijzingNaam>Gemeente Zuiderwaard</verwijzingNaam>
		</archiefvormer>
		<beperkingGebruik>
			<beperkingGebruikType>
				<begripLabel>Geen beperking</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippenlijst Beperkingen MDTO</verwijzingNaam>
				</begripBegrippenlijst>
			</beperkingGebruikType>
		</beperkingGebruik>
	</informatieobject>
</MDTO>
