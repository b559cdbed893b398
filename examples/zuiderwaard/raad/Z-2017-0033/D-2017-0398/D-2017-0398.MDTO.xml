<?xml version="1.0" encoding="UTF-8"?>
<MDTO xmlns="https://www.nationaalarchief.nl/mdto" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
	xsi:schemaLocation="https://www.nationaalarchief.nl/mdto https://www.nationaalarchief.nl/mdto/MDTO-XML1.0.1.xsd">
	<informatieobject>
		<identificatie>
			<identificatieKenmerk>D-2017-0398</identificatieKenmerk>
			<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
		</identificatie>
		<naam>Grondexploitatie Havenkwartier (geheime bijlage)</naam>
		<aggregatieniveau>
			<begripLabel>Archiefstuk</begripLabel>
			<begripBegrippenlijst>
				<verwijzingNaam>Begrippenlijst Aggregatieniveaus MDTO</verwijzingNaam>
			</begripBegrippenlijst>
		</aggregatieniveau>
		<taal>nl</taal>
		<event>
			<eventType>
				<begripLabel>Creatie</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippenlijst Eventtypen MDTO</verwijzingNaam>
				</begripBegrippenlijst>
			</eventType>
			<eventTijd>2017-02-27</eventTijd>
			<eventVerantwoordelijkeActor>
				<verwijzingNaam>Team Ruimte</verwijzingNaam>
			</eventVerantwoordelijkeActor>
		</event>
		<waardering>
			<begripLabel>Blijvend te bewaren</begripLabel>
			<begripCode>B</begripCode>
			<begripBegrippenlijst>
				<verwijzingNaam>Begrippenlijst Waarderingen MDTO</verwijzingNaam>
			</begripBegrippenlijst>
		</waardering>
		<isOnderdeelVan>
			<verwijzingNaam>Raadsvergadering van 16 maart 2017</verwijzingNaam>
			<verwijzingIdentificatie>
				<identificatieKenmerk>Z-2017-0033</identificatieKenmerk>
				<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
			</verwijzingIdentificatie>
		</isOnderdeelVan>
		<heeftRepresentatie>
			<verwijzingNaam>grondexploitatie.csv</verwijzingNaam>
			<verwijzingIdentificatie>
				<identificatieKenmerk>B-2017-0398</identificatieKenmerk>
				<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
			</verwijzingIdentificatie>
		</heeftRepresentatie>
		<gerelateerdInformatieobject>
			<gerelateerdInformatieobjectVerwijzing>
				<verwijzingNaam>Besluitenlijst van de raad van 16 maart 2017</verwijzingNaam>
				<verwijzingIdentificatie>
					<identificatieKenmerk>D-2017-0412</identificatieKenmerk>
					<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
				</verwijzingIdentificatie>
			</gerelateerdInformatieobjectVerwijzing>
			<gerelateerdInformatieobjectTypeRelatie>
				<begripLabel>Wordt aangehaald door</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippenlijst Relatietypen (informatieobject) MDTO</verwijzingNaam>
				</begripBegrippenlijst>
			</gerelateerdInformatieobjectTypeRelatie>
		</gerelateerdInformatieobject>
		<archiefvormer>
			<verwijzingNaam>Gemeenteraad van Zuiderwaard</verwijzingNaam>
		</archiefvormer>
		<beperkingGebruik>
			<beperkingGebruikType>
				<begripLabel>Overig</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippenlijst Beperkingen MDTO</verwijzingNaam>
				</begripBegrippenlijst>
			</beperkingGebruikType>
			<beperkingGebruikNadereBeschrijving>Geheim vanwege de financiële belangen van de gemeente.</beperkingGebruikNadereBeschrijving>
			<beperkingGebruikTermijn>
				<termijnTriggerStartLooptijd>
					<begripLabel>Besluit tot geheimhouding</begripLabel>
					<begripBegrippenlijst>
						<verwijzingNaam>Begrippen gemeente Zuiderwaard</verwijzingNaam>
					</begripBegrippenlijst>
				</termijnTriggerStartLooptijd>
				<termijnStartdatumLooptijd>2017-03-16</termijnStartdatumLooptijd>
				<termijnLooptijd>P10Y</termijnLooptijd>
				<termijnEinddatum>2027-03-16</termijnEinddatum>
			</beperkingGebruikTermijn>
		</beperkingGebruik>
	</informatieobject>
</MDTO>
